#include "frontend/rdf/reader.h"

#include <algorithm>
#include <atomic>
#include <memory>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>

#include <fmt/core.h>

#include "frontend/ample_stack.h"
#include "frontend/rdf/jsonld/cutter.h"
#include "frontend/rdf/lines/line_splitter.h"
#include "frontend/rdf/read_limits.h"
#include "frontend/rdf/report_queue.h"
#include "frontend/rdf/sources/open_document.h"
#include "frontend/rdf/sources/source_files.h"
#include "frontend/rdf/turtle/turtle_splitter.h"
#include "frontend/rdf/xml/rdfxml_reader.h"
#include "frontend/text/streams/file_stream.h"

namespace asterism {
namespace {

InputStream open_bytes(const SourceFile& file, std::function<void(size_t)> on_read) {
  return file.content ? InputStream(file.path, std::string(*file.content))
                      : open_file_stream(file.path, std::move(on_read));
}

/// One call of read_rdf. Its threads take turns to read, decompress and cut the next chunk, and each then parses its
/// own while the others read on.
class ParallelRead {
 public:
  ParallelRead(const std::vector<RdfSource>& sources, const ReadOptions& options, StatementSink& sink)
      : options_(options), sink_(sink), files_(list_source_files(sources)), reports_(options) {}

  ReadSummary run() {
    std::string text;
    // Threads start only for an input of more than one chunk.
    if (process_chunk(0, text) && (current_ || next_file_ < files_.size())) {
      std::vector<std::jthread> helpers;
      try {
        for (unsigned lane = 1; lane < options_.threads; ++lane)
          helpers.emplace_back([this, lane] { with_ample_stack([&] { work(lane); }); });
      } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): fewer threads give the same result.
      }
      work(0);
    }
    return reports_.summary();
  }

 private:
  void work(unsigned lane) {
    for (std::string text; process_chunk(lane, text);) {
    }
  }

  /// False when there is nothing more to do.
  bool process_chunk(unsigned lane, std::string& text) {
    std::unique_lock lock(input_mutex_);
    if (input_ended_) return false;
    const uint64_t position = next_position_++;
    ReportQueue::Entry entry;
    try {
      check_stop();
      input_ended_ = !current_ && !open_next_file();
      if (!input_ended_) {
        entry.document = current_->document;
        const bool is_xml = entry.document->format == RdfFormat::rdfxml;
        entry.report = is_xml ? read_whole_xml(lane) : read_chunk(*entry.document, lane, text, lock);
      }
    } catch (...) {
      entry.failure = std::current_exception();
    }
    if (entry.failure || entry.report.fault) input_ended_ = true;
    reports_.submit(position, std::move(entry));
    return !input_ended_;
  }

  void check_stop() const {
    if (options_.stop != nullptr) options_.stop->check();
    // The queue holds the real cause, and drops this one.
    if (reports_.failed()) throw Error(ErrorKind::cancelled, "cancelled");
  }

  bool open_next_file() {
    while (!current_ && next_file_ < files_.size()) {
      const SourceFile& file = files_[next_file_++];
      const auto on_read = [this](size_t size) {
        check_stop();
        if (size != 0) reports_.report_progress(bytes_read_ += size, total_size_);
      };
      current_ = open_document(file, open_bytes(file, on_read), options_, warn_);
    }
    if (!current_) return false;
    switch (current_->document->format) {
      case RdfFormat::ntriples:
      case RdfFormat::nquads: splitter_ = std::make_unique<LineSplitter>(); break;
      case RdfFormat::turtle:
      case RdfFormat::trig: splitter_ = std::make_unique<TurtleSplitter>(*current_->document, sink_); break;
      case RdfFormat::jsonld: start_jsonld(files_[next_file_ - 1]); break;
      case RdfFormat::rdfxml: break;
    }
    return true;
  }

  void start_jsonld(const SourceFile& file) {
    jsonld::Reopen reopen;
    if (file.size) reopen = [this, &file] { return decoded(open_bytes(file, [this](size_t) { check_stop(); })); };
    jsonld_.emplace(std::make_shared<jsonld::FileState>(current_->document, options_, remote_contexts_),
                    *current_->input, std::move(reopen), sink_);
  }

  Splitter::Cut cut_jsonld(std::string& text, unsigned lane) {
    Splitter::Cut cut = jsonld_->next(text, lane);
    if (jsonld_->has_ended()) {
      jsonld_.reset();
      current_.reset();
    }
    return cut;
  }

  ChunkReport read_whole_xml(unsigned lane) {
    const OpenDocument open = *std::exchange(current_, std::nullopt);
    return {.statements = read_rdfxml(*open.document, *open.input, options_, sink_, lane, warn_)};
  }

  /// Releases the lock once the chunk is cut.
  ChunkReport read_chunk(const Document& document, unsigned lane, std::string& text,
                         std::unique_lock<std::mutex>& lock) {
    const Splitter::Cut cut = jsonld_ ? cut_jsonld(text, lane) : cut_chunk(text);
    lock.unlock();
    ChunkOutput output(document, std::string_view(text).substr(0, cut.size), options_, sink_, lane);
    try {
      cut.parse(output);
    } catch (const SyntaxFault& fault) {
      output.fail(fault);
    }
    return output.finish();
  }

  Splitter::Cut cut_chunk(std::string& text) {
    InputStream& input = *current_->input;
    for (size_t kept = 0, size = splitter_->chunk_size();; kept = size, size *= 2) {
      size = std::min(size, rdf_limits::statement_bytes);
      const bool is_last = !input.fill(text, kept, size);
      Splitter::Cut cut = splitter_->cut(text, is_last);
      if (is_last) {
        current_.reset();
        return cut;
      }
      if (cut.size != 0) {
        input.put_back(std::string_view(text).substr(cut.size));
        return cut;
      }
      if (size == rdf_limits::statement_bytes) return refuse_long_statement(text);
      check_stop();
    }
  }

  Splitter::Cut refuse_long_statement(std::string_view text) {
    input_ended_ = true;
    const size_t start = std::min(text.find_first_not_of(" \t\r\n"), text.size() - 1);
    return {start + 1, [place = text.data() + start](ChunkOutput&) {
              const size_t mebibytes = rdf_limits::statement_bytes >> 20;
              throw SyntaxFault(place, fmt::format("a statement is longer than the limit of {} MiB", mebibytes),
                                ErrorKind::limit);
            }};
  }

  const ReadOptions& options_;
  StatementSink& sink_;
  const std::vector<SourceFile> files_;
  const uint64_t total_size_ = total_size(files_);
  ReportQueue reports_;
  const WarningHandler warn_ = [this](const Error& warning) { reports_.warn(warning); };
  jsonld::RemoteContexts remote_contexts_{options_};
  std::atomic<bool> input_ended_ = false;

  std::mutex input_mutex_;  ///< Guards what follows.
  size_t next_file_ = 0;
  uint64_t next_position_ = 0;
  uint64_t bytes_read_ = 0;
  std::optional<OpenDocument> current_;
  std::unique_ptr<Splitter> splitter_;  ///< Not for RDF/XML, which cannot be cut, nor for JSON-LD.
  std::optional<jsonld::Cutter> jsonld_;
};

}  // namespace

ReadSummary read_rdf(const std::vector<RdfSource>& sources, const ReadOptions& options, StatementSink& sink) {
  return ParallelRead(sources, options, sink).run();
}

}  // namespace asterism
