#include "cli/result_options.h"

#include <filesystem>
#include <memory>

#include <fmt/core.h>

#include "cli/execution_options.h"
#include "cli/io/signals.h"
#include "cli/option_values.h"
#include "engine/labels.h"
#include "frontend/results/result_writer.h"
#include "frontend/results/row_encoder.h"
#include "frontend/text/ascii.h"

namespace asterism::cli {
namespace {

std::string result_format_list() {
  std::string list;
  for (const ResultFormat format : result_formats) list.append(list.empty() ? "" : "|").append(format_name(format));
  return list;
}

std::string parse_output_path(const std::string& text) {
  const std::string extension = ascii::lower_case(std::filesystem::path(text).extension().native());
  for (const std::string_view compressed : {".gz", ".bz2", ".xz", ".zst", ".zip"}) {
    if (extension != compressed) continue;
    throw Error(ErrorKind::usage, fmt::format("'{}' would not be compressed; pipe the output to a compressor", text));
  }
  return parse_path(text);
}

/// Makes its writer once the kind of result and the query's prefixes are known.
class OutputSink : public ForwardingSink {
 public:
  OutputSink(const Database& database, const ResultOptions& options, Output& output)
      : database_(database), options_(options), output_(output) {}

  void begin(const ResultHeader& header) override {
    WriterOptions writing{database_.prefixes(), terminal_width(output_.descriptor())};
    writing.prefixes.insert(writing.prefixes.end(), header.prefixes.begin(), header.prefixes.end());
    const ResultFormat format = choose_format(header.kind, writing.terminal_width != 0);
    if (format == ResultFormat::dot) writing.label_of = labels_in(database_, &interruption());
    writer_ = make_result_writer(format, std::move(writing), [this](std::string_view text) { output_.write(text); });
    writer_->begin(header);
  }

 private:
  ResultSink& target() const override { return *writer_; }

  ResultFormat choose_format(ResultKind kind, bool is_terminal) const {
    if (options_.format) return *options_.format;
    const std::string extension = std::filesystem::path(options_.path).extension();
    const auto suggested = result_format_by_extension(extension);
    if (suggested == ResultFormat::json && kind == ResultKind::graph) return ResultFormat::jsonld;
    if (suggested) return *suggested;
    if (kind == ResultKind::graph) return ResultFormat::ttl;
    return is_terminal ? ResultFormat::table : ResultFormat::tsv;
  }

  const Database& database_;
  const ResultOptions& options_;
  Output& output_;
  std::unique_ptr<ResultSink> writer_;
};

}  // namespace

void ResultOptions::declare(Syntax& syntax) {
  syntax.add({"--format", result_format_list(), "Default: table on a terminal, else tsv; ttl for a graph",
              [this](const std::string& name) { format = parse_result_format(name); }});
  declare_output_option(syntax, path);
  declare_timing_option(syntax, timing);
}

ResultFormat parse_result_format(std::string_view name) {
  if (const auto format = result_format_by_name(name)) return *format;
  throw Error(ErrorKind::usage, fmt::format("'{}' is not one of {}", name, result_format_list()));
}

void declare_output_option(Syntax& syntax, std::string& path) {
  syntax.add({"-o,--output", "FILE", "Write to a file, which appears whole or not at all",
              [&path](const std::string& text) { path = parse_output_path(text); }});
}

QueryReport write_result(const Database& database, std::string_view text, const QueryOptions& query,
                         const ResultOptions& options, Output& output) {
  OutputSink sink(database, options, output);
  output.set_timeout(query.timeout_seconds);
  return database.query(text, sink, query);
}

}  // namespace asterism::cli
