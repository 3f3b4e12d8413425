#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "index/views.h"

namespace asterism::storage {

/// The ids of a row after its key. Those that a permutation lacks are 0.
using RowColumns = std::array<uint64_t, 3>;

/// Numbers of one width, which can be read as a PackedArray.
class NumberBuffer {
 public:
  explicit NumberBuffer(IdWidth width) : bytes_(static_cast<size_t>(width)) {}

  size_t size() const { return count_; }
  void add(uint64_t number) {
    const size_t needed = (count_ + 1) * bytes_ + packed_padding;
    if (needed > data_.size()) data_.resize(2 * needed);
    // The high bytes are zeros, and the next number takes their place.
    std::memcpy(&data_[count_++ * bytes_], &number, sizeof number);
  }
  void reserve(size_t count) { data_.resize(std::max(data_.size(), count * bytes_ + packed_padding)); }
  PackedArray view() const {
    return count_ == 0 ? PackedArray{} : PackedArray{data_.data(), 8 * bytes_, low_bits(8 * bytes_)};
  }

 private:
  size_t bytes_;
  size_t count_ = 0;
  std::vector<uint8_t> data_;
};

/// Ascending keys, which can be read as a KeyDirectory once all are there.
class KeyBuffer {
 public:
  void add(uint64_t key) { keys_.push_back(key); }
  KeyDirectory finish();

 private:
  std::vector<uint64_t> keys_;
  std::vector<uint64_t> ranks_;
};

/// Builds a Runs in memory, from its rows in order.
class RunsBuffer {
 public:
  /// The columns after the first `column_count` are all 0.
  RunsBuffer(IdWidth width, size_t column_count);

  void reserve(uint64_t rows);
  void add_row(const RowColumns& row) {
    for (size_t column = 0; column < columns_.size(); ++column) columns_[column].add(row[column]);
  }
  /// Gives the key all rows that were added since the last one, if there are any.
  void end_run(uint64_t key);
  /// It lasts as long as this does.
  Runs finish();

  RowColumns row_of(const Runs& runs, uint64_t row) const {
    RowColumns ids{};
    for (size_t column = 0; column < columns_.size(); ++column) ids[column] = runs.at(column, row);
    return ids;
  }

 private:
  KeyBuffer keys_;
  NumberBuffer offsets_{IdWidth::wide};
  uint64_t ended_rows_ = 0;
  std::vector<NumberBuffer> columns_;
};

}  // namespace asterism::storage
