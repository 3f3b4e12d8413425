#include "frontend/results/result_writer.h"

#include <atomic>

#include <fmt/core.h>

#include "frontend/error.h"
#include "frontend/results/dialects.h"
#include "frontend/results/dot_writer.h"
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

/// Calls `make` with the format's dialect. A table and a drawing have none, and a table takes that of TSV for a
/// boolean.
template <class Make>
auto with_dialect(const RowEncoding& encoding, const Make& make) {
  switch (encoding.format) {
    case ResultFormat::table:
    case ResultFormat::dot:
    case ResultFormat::tsv: return make(dialect::Tsv());
    case ResultFormat::csv: return make(dialect::Csv());
    case ResultFormat::json: return make(dialect::Json());
    case ResultFormat::xml: return make(dialect::Xml());
    case ResultFormat::nt: return make(dialect::NTriples());
    case ResultFormat::jsonld: return make(dialect::JsonLd());
    case ResultFormat::ttl: break;
  }
  std::vector<std::pair<std::string, std::string>> prefixes;
  prefixes.reserve(encoding.prefixes.size());
  for (const auto& [name, iri] : encoding.prefixes) prefixes.emplace_back(name, iri);
  return make(dialect::Turtle{{}, PrefixTable(prefixes)});
}

/// Chooses the writer once the kind of result is known.
class FormatWriter : public ForwardingSink {
 public:
  FormatWriter(ResultFormat format, WriterOptions options, WriteFunction write)
      : format_(format), options_(std::move(options)), write_(std::move(write)) {}

  void begin(const ResultHeader& header) override {
    if (!can_express(format_, header.kind)) {
      throw Error(ErrorKind::usage,
                  fmt::format("the format {} cannot hold {}", format_name(format_),
                              header.kind == ResultKind::graph
                                  ? "the graph that CONSTRUCT or DESCRIBE gives; use ttl, nt, jsonld, table, tsv or csv"
                                  : "the result of SELECT or ASK; use table, tsv, csv, json or xml"));
    }
    const bool lacks_names = header.kind == ResultKind::graph && header.columns.size() != 3;
    const ResultHeader named = lacks_names ? ResultHeader{header.kind, {"subject", "predicate", "object"}} : header;
    writer_ = choose_writer(named);
    writer_->begin(named);
  }

 private:
  ResultSink& target() const override { return *writer_; }

  std::unique_ptr<ResultSink> choose_writer(const ResultHeader& header) const {
    const bool is_boolean = header.kind == ResultKind::boolean;
    if (format_ == ResultFormat::table && !is_boolean) return std::make_unique<TableWriter>(options_, write_);
    if (format_ == ResultFormat::dot) return std::make_unique<DotWriter>(options_, write_);
    RowEncoding encoding{format_, header.columns};
    if (format_ == ResultFormat::ttl) {
      for (const auto& [name, iri] : options_.prefixes) encoding.prefixes.push_back({name, iri});
    }
    return with_dialect(encoding, [&]<class Dialect>(Dialect dialect) -> std::unique_ptr<ResultSink> {
      if (is_boolean) return std::make_unique<BooleanWriter>(Dialect::answer, write_);
      return std::make_unique<RowWriter<Dialect>>(std::move(dialect), std::move(encoding), write_);
    });
  }

  ResultFormat format_;
  WriterOptions options_;
  WriteFunction write_;
  std::unique_ptr<ResultSink> writer_;
};

}  // namespace

std::unique_ptr<RowEncoder> make_row_encoder(const RowEncoding& encoding) {
  return with_dialect(encoding, [&]<class Dialect>(Dialect dialect) -> std::unique_ptr<RowEncoder> {
    return std::make_unique<RowWriter<Dialect>>(std::move(dialect), encoding, nullptr);
  });
}

std::unique_ptr<ResultSink> make_result_writer(ResultFormat format, WriterOptions options, WriteFunction write) {
  return std::make_unique<FormatWriter>(format, std::move(options), std::move(write));
}

}  // namespace asterism
