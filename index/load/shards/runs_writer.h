#pragma once

#include "index/key_directory.h"
#include "index/layout/manifest.h"
#include "index/spill/array_packer.h"

namespace asterism::storage {

template <class Id>
DirectoryLayout write_directory(const std::vector<Id>& keys, ArrayFileWriter& file) {
  const StoredArray packed = file.add(PackedVector::of(keys, {.may_slope = true}));
  return {packed, file.add(bytes_of(build_ranks<Id>(keys)))};
}

/// Writes one Runs after another, from sorted rows as they stream past. Their rows are numbered together.
template <class Id>
class RunsWriter {
 public:
  RunsWriter(size_t columns, Workspace& workspace) : offsets_(workspace) {
    for (size_t column = 0; column < columns; ++column) columns_.emplace_back(workspace);
  }

  /// The row is a key, and then a value for each column.
  void add(std::span<const Id> row) {
    if (keys_.empty() || keys_.back() != row.front()) {
      keys_.push_back(row.front());
      offsets_.push(rows_);
    }
    for (size_t column = 0; column < columns_.size(); ++column) columns_[column].push(row[1 + column]);
    ++rows_;
  }

  /// Writes the rows since the last call.
  RunsLayout finish(ArrayFileWriter& file, Packing of_columns) {
    offsets_.push(rows_);
    RunsLayout layout{.directory = write_directory(keys_, file)};
    layout.offsets = offsets_.finish(file, {.may_slope = true});
    for (ArrayPacker<Id>& column : columns_) layout.columns.push_back(column.finish(file, of_columns));
    keys_.clear();
    return layout;
  }

 private:
  std::vector<Id> keys_;
  ArrayPacker<Id> offsets_;
  std::vector<ArrayPacker<Id>> columns_;
  Id rows_ = 0;
};

}  // namespace asterism::storage
