#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "index/key_directory.h"
#include "index/spill/array_file_writer.h"
#include "index/store/manifest.h"

// The two halves of Runs, written from sorted rows as they stream past.
namespace asterism::storage {

/// Writes each column from `first_column` on as an array of its own.
template <class Row>
class ColumnsWriter {
 public:
  ColumnsWriter(ArrayFileWriter& file, size_t first_column, uint64_t rows) : first_column_(first_column) {
    for (size_t column = first_column; column < std::tuple_size_v<Row>; ++column) {
      extents_.push_back(arrays_.emplace_back(file.reserve(rows * sizeof(Id))).extent());
    }
  }

  void add(std::span<const Row> rows) {
    values_.resize(rows.size());
    for (size_t index = 0; index < extents_.size(); ++index) {
      for (size_t row = 0; row < rows.size(); ++row) values_[row] = rows[row][first_column_ + index];
      arrays_[index].append(bytes_of(values_));
    }
  }

  const std::vector<Extent>& extents() const { return extents_; }

 private:
  using Id = Row::value_type;

  size_t first_column_;
  std::vector<ArrayWriter> arrays_;
  std::vector<Extent> extents_;
  std::vector<Id> values_;
};

/// Writes the keys, offsets and rank words of one directory, or of several that lie one after another.
template <class Id>
class KeysWriter {
 public:
  explicit KeysWriter(Workspace& workspace) : keys_(workspace), offsets_(workspace), ranks_(workspace) {}

  void add_row(Id key) {
    if (open_keys_.empty() || open_keys_.back() != key) {
      open_keys_.push_back(key);
      open_offsets_.push_back(rows_);
      if (open_offsets_.size() == offset_batch) flush_offsets();
    }
    ++rows_;
  }

  /// Returns where the next directory begins.
  PropertyStart close_directory() {
    keys_.append_records(bytes_of(open_keys_), sizeof(Id));
    ranks_.append_records(bytes_of(build_ranks<Id>(open_keys_)), sizeof(uint64_t));
    open_keys_.clear();
    return {keys_.size() / sizeof(Id), ranks_.size() / sizeof(uint64_t)};
  }

  RunsLayout finish(ArrayFileWriter& file, std::vector<Extent> columns) {
    close_directory();
    open_offsets_.push_back(rows_);
    flush_offsets();
    return {file.add(keys_), file.add(offsets_), file.add(ranks_), std::move(columns)};
  }

 private:
  static constexpr size_t offset_batch = 4096;

  void flush_offsets() {
    offsets_.append_records(bytes_of(open_offsets_), sizeof(Id));
    open_offsets_.clear();
  }

  Spool keys_;
  Spool offsets_;
  Spool ranks_;
  std::vector<Id> open_keys_;
  std::vector<Id> open_offsets_;
  Id rows_ = 0;
};

}  // namespace asterism::storage
