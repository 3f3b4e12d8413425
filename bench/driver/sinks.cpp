#include "bench/driver/sinks.h"

#include <fmt/format.h>

#include <functional>
#include <span>

#include "frontend/results/result_writer.h"

namespace asterism::bench {
namespace {

/// Squaring keeps rows from swapping cells unnoticed.
template <size_t Columns>
uint64_t sum_rows(const RowBlock& block, std::span<const uint64_t, Columns> weights) {
  uint64_t sum = 0;
  const uint64_t* cells = block.cells;
  for (size_t row = 0; row < block.rows; ++row, cells += block.stride) {
    uint64_t mixed = 1;
    for (size_t column = 0; column < weights.size(); ++column) mixed += cells[column] * weights[column];
    sum += mixed * mixed;
  }
  return sum;
}

}  // namespace

void ChecksumSink::begin(const ResultHeader& header) {
  for (const std::string& name : header.columns) weights_.push_back(std::hash<std::string>()(name) | 1);
}

void ChecksumSink::add(const RowBlock& block) {
  const std::span<const uint64_t> weights = weights_;
  rows_ += block.rows;
  // Unrolled for the widths of the hand-written loops, so that the sink hides little of the difference measured.
  switch (weights.size()) {
    case 2: checksum_ += sum_rows(block, weights.first<2>()); break;
    case 3: checksum_ += sum_rows(block, weights.first<3>()); break;
    default: checksum_ += sum_rows(block, weights);
  }
}

void CountSink::add(const RowBlock& block) {
  std::string scratch;
  if (block.rows != 0 && block.cells[0] != 0) text_ = block.terms->resolve(block.cells[0], scratch).text;
}

void TextSink::begin(const ResultHeader& header) {
  writer_ = make_result_writer(header.kind == ResultKind::graph ? ResultFormat::nt : ResultFormat::tsv, {}, write_);
  writer_->begin(header);
}

std::string checksum_members(uint64_t rows, uint64_t checksum) {
  return fmt::format(R"("rows": {}, "checksum": "{:016x}")", rows, checksum);
}

}  // namespace asterism::bench
