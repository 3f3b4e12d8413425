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
  template <class Last>
  void add(std::array<uint64_t, Columns - 1> first, const Last& last) {
    size_t done = 0;
    while (last.size() - done > capacity - rows_) {
      const size_t end = done + capacity - rows_;
      append(first, last, std::exchange(done, end), end);
      flush();
    }
    append(first, last, done, last.size());
  }

  void finish() {
    flush();
    sink_.end();
  }

 private:
  static constexpr size_t capacity = 512;

  template <class Last>
  void append(std::array<uint64_t, Columns - 1> first, Last last, size_t begin, size_t end) {
    uint64_t* row = cells_.data() + rows_ * Columns;
    rows_ += end - begin;
    for (size_t index = begin; index < end; ++index) {
      for (size_t column = 0; column < Columns - 1; ++column) row[column] = first[column];
      row[Columns - 1] = last[index];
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
