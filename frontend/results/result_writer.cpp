#include "frontend/results/result_writer.h"

#include <atomic>

#include <fmt/core.h>

#include "frontend/error.h"
#include "frontend/results/dialects.h"
#include "frontend/results/row_writer.h"
#include "frontend/results/table_writer.h"

namespace asterism {
namespace {

using WriteFunction = std::function<void(std::string_view)>;

class BooleanWriter : public ResultSink {
 public:
  BooleanWriter(std::string (*answer)(bool), WriteFunction write) : answer_(answer), write_(std::move(write)) {}

  void begin(const ResultHeader& /*header*/) override {}
  void add(const RowBlock& block) override {
    if (block.rows != 0) yes_ = true;
  }
  void end() override { write_(answer_(yes_)); }

 private:
  std::string (*answer_)(bool);
  WriteFunction write_;
  std::atomic<bool> yes_ = false;
};

/// Chooses the writer once the kind of result is known.
class FormatWriter : public ResultSink {
 public:
  FormatWriter(ResultFormat format, WriterOptions options, WriteFunction write)
      : format_(format), options_(std::move(options)), write_(std::move(write)) {}

  void begin(const ResultHeader& header) override {
    if (!can_express(format_, header.kind)) {
      throw Error(ErrorKind::usage,
                  fmt::format("the format {} cannot hold {}", format_name(format_),
                              header.kind == ResultKind::graph
                                  ? "the graph that CONSTRUCT or DESCRIBE gives; use ttl, nt, table, tsv or csv"
                                  : "the result of SELECT or ASK; use table, tsv, csv, json or xml"));
    }
    writer_ = choose_writer(header.kind);
    const bool lacks_names = header.kind == ResultKind::graph && header.columns.size() != 3;
    writer_->begin(lacks_names ? ResultHeader{header.kind, {"subject", "predicate", "object"}} : header);
  }
  void add(const RowBlock& block) override { writer_->add(block); }
  void end() override { writer_->end(); }

 private:
  std::unique_ptr<ResultSink> choose_writer(ResultKind kind) const {
    switch (format_) {
      case ResultFormat::table:
        if (kind != ResultKind::boolean) return std::make_unique<TableWriter>(options_, write_);
        [[fallthrough]];
      case ResultFormat::tsv: return writer_for(kind, dialect::Tsv());
      case ResultFormat::csv: return writer_for(kind, dialect::Csv());
      case ResultFormat::json: return writer_for(kind, dialect::Json());
      case ResultFormat::xml: return writer_for(kind, dialect::Xml());
      case ResultFormat::nt: return writer_for(kind, dialect::NTriples());
      case ResultFormat::ttl: return writer_for(kind, dialect::Turtle{{}, PrefixTable(options_.prefixes)});
    }
    throw Error(ErrorKind::internal, "unknown result format");
  }

  template <class Dialect>
  std::unique_ptr<ResultSink> writer_for(ResultKind kind, Dialect dialect) const {
    if (kind == ResultKind::boolean) return std::make_unique<BooleanWriter>(Dialect::answer, write_);
    return std::make_unique<RowWriter<Dialect>>(std::move(dialect), write_);
  }

  ResultFormat format_;
  WriterOptions options_;
  WriteFunction write_;
  std::unique_ptr<ResultSink> writer_;
};

}  // namespace

std::unique_ptr<ResultSink> make_result_writer(ResultFormat format, WriterOptions options, WriteFunction write) {
  return std::make_unique<FormatWriter>(format, std::move(options), std::move(write));
}

}  // namespace asterism
