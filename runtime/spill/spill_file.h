#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "index/files/file.h"
#include "runtime/spill/free_extents.h"
#include "runtime/spill/spill_space.h"

namespace asterism {

/// What one query has on disk on one rank. The file is made when it is first needed, and has no name, so that even a
/// killed process leaves nothing behind. Safe to use from many threads.
///
/// It grows by segments, which are reserved on the disk before anything is written. A full disk is therefore an error
/// here, and no signal in the code that writes through a mapping.
class SpillFile {
 public:
  explicit SpillFile(SpillSpace& space) : space_(space) {}
  SpillFile(const SpillFile&) = delete;
  SpillFile& operator=(const SpillFile&) = delete;
  ~SpillFile();

  /// The disk that it holds. It never shrinks, but blocks that were freed serve later ones.
  uint64_t size() const;
  /// Whether the limit allows a block of that size now.
  bool has_room(uint64_t bytes) const;

 private:
  friend class SpillBlock;

  storage::Extent take(uint64_t bytes, const std::string& holder);
  void give_back(storage::Extent extent);
  void add_segment(uint64_t least_bytes, const std::string& holder);
  std::byte* address_of(uint64_t offset) const;

  SpillSpace& space_;
  mutable std::mutex mutex_;
  std::optional<storage::File> file_;
  std::map<uint64_t, std::span<std::byte>> segments_;  ///< Their mappings, by offset.
  FreeExtents free_;
  uint64_t end_ = 0;
  uint64_t size_ = 0;
};

/// Some bytes of a spill file, which outlives them.
class SpillBlock {
 public:
  /// `holder` names the operator in the error, if the limit or the disk has no room.
  SpillBlock(SpillFile& file, size_t size, const std::string& holder)
      : file_(&file), extent_(file.take(size, holder)), size_(size) {}
  SpillBlock(SpillBlock&& other) noexcept
      : file_(std::exchange(other.file_, nullptr)), extent_(other.extent_), size_(other.size_) {}
  SpillBlock& operator=(SpillBlock&& other) noexcept;
  ~SpillBlock();

  size_t size() const { return size_; }
  void write(size_t offset, std::string_view bytes) const { file_->file_->write_at(extent_.offset + offset, bytes); }
  void read(size_t offset, std::span<std::byte> bytes) const;
  /// The bytes as memory, which the system pages in and out. Writing there costs a fault for each page.
  std::byte* address() const { return file_->address_of(extent_.offset); }

 private:
  SpillFile* file_;
  storage::Extent extent_;
  size_t size_;
};

}  // namespace asterism
