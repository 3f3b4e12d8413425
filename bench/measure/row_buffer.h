#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "frontend/results/result_sink.h"

namespace asterism::bench {

/// Gathers rows into blocks that stay in the first-level cache, for a sink that resolves no terms.
template <size_t Columns>
class RowBuffer {
 public:
  RowBuffer(ResultSink& sink, std::vector<std::string> columns) : sink_(sink) {
    sink_.begin({.columns = std::move(columns)});
  }

  /// One row for each of `last`, with `first` in the other columns.
  void add(std::array<uint64_t, Columns - 1> first, std::span<const uint32_t> last) {
    while (last.size() > capacity - rows_) {
      const size_t room = capacity - rows_;
      append(first, last.first(room));
      last = last.subspan(room);
      flush();
    }
    append(first, last);
  }

  void finish() {
    flush();
    sink_.end();
  }

 private:
  static constexpr size_t capacity = 512;

  void append(std::array<uint64_t, Columns - 1> first, std::span<const uint32_t> last) {
    uint64_t* row = cells_.data() + rows_ * Columns;
    rows_ += last.size();
    for (const uint32_t id : last) {
      for (size_t column = 0; column < Columns - 1; ++column) row[column] = first[column];
      row[Columns - 1] = id;
      row += Columns;
    }
  }

  void flush() {
    sink_.add({.cells = cells_.data(), .rows = rows_, .stride = Columns});
    rows_ = 0;
  }

  ResultSink& sink_;
  size_t rows_ = 0;
  alignas(64) std::array<uint64_t, capacity * Columns> cells_;
};

}  // namespace asterism::bench
