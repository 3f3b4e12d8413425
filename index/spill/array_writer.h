#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include "index/files/extent.h"
#include "index/files/file.h"
#include "index/large_arrays.h"

namespace asterism::storage {

/// Fills one array of a file from its start. Each write ends where a huge page of the file does, as the system then
/// caches the file in such pages, and a query that maps it meets fewer faults.
class ArrayWriter {
 public:
  ArrayWriter(const File& file, Extent extent) : file_(&file), extent_(extent) {
    pending_.reserve(std::min(extent.size, huge_page_bytes));
  }

  /// The array is written once it is full.
  void append(std::string_view bytes) {
    while (!bytes.empty()) {
      const uint64_t offset = extent_.offset + written_;
      const uint64_t piece = std::min(huge_page_bytes - offset % huge_page_bytes, extent_.size - written_);
      const std::string_view taken = bytes.substr(0, piece - pending_.size());
      if (taken.empty()) throw Error(ErrorKind::internal, "an array of the store outgrew its room");
      bytes.remove_prefix(taken.size());
      pending_ += taken;
      if (pending_.size() < piece) return;
      file_->write_at(offset, pending_);
      written_ += piece;
      pending_.clear();
    }
  }

  Extent extent() const { return extent_; }

 private:
  const File* file_;
  Extent extent_;
  uint64_t written_ = 0;
  std::string pending_;
};

}  // namespace asterism::storage
