#include "python/native/results/result_text.h"

#include <utility>

namespace asterism::python {
namespace {

/// A writer remembers cells, so those of each batch are counted on from the last one's.
class BatchResolver final : public TermResolver {
 public:
  BatchResolver(const Batch& batch, uint64_t first_cell) : batch_(batch), first_cell_(first_cell) {}
  TermView resolve(uint64_t cell, std::string& /*scratch*/) const override { return batch_.term(cell - first_cell_); }

 private:
  const Batch& batch_;
  uint64_t first_cell_;
};

/// Writes a line for each row. A fourth cell that is bound names the graph.
class QuadWriter final : public ResultSink {
 public:
  QuadWriter(bool is_trig, std::string& out) : is_trig_(is_trig), out_(out) {}

  void begin(const ResultHeader& /*header*/) override {}
  void end() override {}
  void add(const RowBlock& block) override {
    for (size_t row = 0; row < block.rows; ++row) {
      const uint64_t* const cells = block.cells + row * block.stride;
      const auto write = [&](uint64_t cell) {
        append_term(out_, block.terms->resolve(cell, scratch_));
        out_ += ' ';
      };
      const uint64_t graph = block.stride > 3 ? cells[3] : 0;
      const bool is_wrapped = is_trig_ && graph != 0;
      if (is_wrapped) {
        write(graph);
        out_ += "{ ";
      }
      for (size_t column = 0; column < 3; ++column) write(cells[column]);
      if (!is_trig_ && graph != 0) write(graph);
      out_ += is_wrapped ? "}\n" : ".\n";
    }
  }

 private:
  bool is_trig_;
  std::string& out_;
  std::string scratch_;
};

}  // namespace

ResultText::ResultText(std::shared_ptr<Result> result, const std::string& format, WriterOptions options)
    : result_(std::move(result)), reader_(result_->new_reader()) {
  const std::optional<RdfFormat> syntax = rdf_format_by_name(format);
  const size_t columns = result_->header().columns.size();
  if (const std::optional<ResultFormat> known = result_format_by_name(format)) {
    writer_ = make_result_writer(*known, std::move(options), [this](std::string_view text) { piece_ += text; });
  } else if ((syntax == RdfFormat::nquads || syntax == RdfFormat::trig) && (columns == 3 || columns == 4)) {
    writer_ = std::make_unique<QuadWriter>(syntax == RdfFormat::trig, piece_);
  } else {
    throw Error(ErrorKind::usage, "writing the format '" + format + "' is not supported");
  }
  writer_->begin(result_->header());
}

void ResultText::write(const Batch& batch) {
  std::vector<uint64_t> cells(batch.cells.begin(), batch.cells.end());
  for (uint64_t& cell : cells) cell += cell == Batch::unbound ? 0 : terms_so_far_;
  const BatchResolver terms(batch, terms_so_far_);
  terms_so_far_ += batch.terms.size();
  writer_->add({cells.data(), batch.rows, batch.columns, &terms});
}

std::optional<std::string> ResultText::next() {
  if (!writer_) return std::nullopt;
  if (const std::optional<Batch> batch = result_->take(reader_)) {
    write(*batch);
  } else {
    std::exchange(writer_, nullptr)->end();
  }
  return std::exchange(piece_, {});
}

}  // namespace asterism::python
