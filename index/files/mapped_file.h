#pragma once

#include <filesystem>
#include <span>
#include <string_view>

#include "index/files/extent.h"
#include "index/files/file.h"

namespace asterism::storage {

/// A whole file in memory, read-only. It holds no descriptor, and outlives the file's name.
class MappedFile {
 public:
  /// Throws if the file has another size than expected.
  MappedFile(const File& file, const FileDigest& expected);
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;
  ~MappedFile();

  /// Throws if the extent is not aligned or not inside the file.
  std::string_view bytes(Extent extent) const;

  template <class T>
  std::span<const T> array(Extent extent) const {
    return {reinterpret_cast<const T*>(bytes(extent).data()), extent.size / sizeof(T)};
  }

  PackedArray packed(const StoredArray& array) const;

  /// Throws unless the file's layout is sound in that respect.
  void require(bool holds) const;

 private:
  std::filesystem::path path_;
  uint64_t size_;
  void* data_ = nullptr;
};

/// An entry of a store's folder, which is damaged if it lacks it.
File required_entry(const File& folder, std::string_view name);

}  // namespace asterism::storage
