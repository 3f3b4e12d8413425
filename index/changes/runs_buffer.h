#pragma once

#include <array>
#include <cstdint>
#include <utility>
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
  void reserve(size_t count) {
    if (const size_t needed = count * bytes_ + packed_padding; needed > data_.size())
      data_.resize(std::max(needed, 2 * data_.size()));
  }
  /// Adds `number_at(i)` for each i from `begin` to before `end`.
  template <class NumberAt>
  void add_each(uint64_t begin, uint64_t end, const NumberAt& number_at) {
    reserve(count_ + (end - begin));
    const size_t step = bytes_;
    uint8_t* out = &data_[std::exchange(count_, count_ + (end - begin)) * step];
    for (uint64_t i = begin; i < end; ++i, out += step) {
      // The high bytes are zeros, and the next number takes their place.
      const uint64_t number = number_at(i);
      std::memcpy(out, &number, sizeof number);
    }
  }
  void add(uint64_t number) {
    add_each(0, 1, [number](uint64_t) { return number; });
  }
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
  size_t size() const { return keys_.size(); }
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
  void add_row(const RowColumns& row);
  void add_rows(const Runs& runs, uint64_t begin, uint64_t end);
  /// Gives the key all rows that were added since the last one, if there are any.
  void end_run(uint64_t key);
  /// Adds the keys with those numbers, and their rows.
  void add_runs(const Runs& runs, uint64_t first_key, uint64_t end_key);
  /// It lasts as long as this does.
  Runs finish();

 private:
  uint64_t row_count() const { return columns_.front().size(); }

  KeyBuffer keys_;
  NumberBuffer offsets_{IdWidth::wide};
  uint64_t ended_rows_ = 0;
  std::vector<NumberBuffer> columns_;
};

}  // namespace asterism::storage
