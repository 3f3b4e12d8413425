#include "index/files/mapped_file.h"

#include <sys/mman.h>

#include <fmt/core.h>

namespace asterism::storage {

MappedFile::MappedFile(const File& file, const FileDigest& expected) : path_(file.path()), size_(file.size()) {
  if (size_ != expected.size) throw_damaged(path_, fmt::format("has {} bytes instead of {}", size_, expected.size));
  require(size_ != 0);
  data_ = mmap(nullptr, size_, PROT_READ, MAP_SHARED, file.descriptor(), 0);
  if (data_ == MAP_FAILED) throw_file_error("map", path_);
}

MappedFile::~MappedFile() { munmap(data_, size_); }

std::string_view MappedFile::bytes(Extent extent) const {
  require(extent.offset % 8 == 0 && extent.offset <= size_ && extent.size <= size_ - extent.offset);
  return {static_cast<const char*>(data_) + extent.offset, extent.size};
}

PackedArray MappedFile::packed(const StoredArray& array) const {
  require(array.encoding.is_valid());
  const std::string_view padded = bytes({array.offset, array.encoding.bytes() + packed_padding});
  return array.encoding.over(&padded.front());
}

void MappedFile::require(bool holds) const {
  if (!holds) throw_damaged(path_, "does not match the manifest");
}

File required_entry(const File& folder, std::string_view name) {
  std::optional<File> file = folder.entry(name);
  if (!file) throw_damaged(folder.path() / name, "is missing");
  return std::move(*file);
}

}  // namespace asterism::storage
