#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "runtime/buffers/buffer.h"

namespace asterism {

/// Hands out memory that lasts as long as the arena, and charges it to a lease that lasts longer. For one thread at a
/// time.
class ValueArena {
 public:
  /// Uninitialized, and aligned for any type.
  void* allocate(size_t bytes, MemoryLease& memory) {
    bytes = (bytes + alignment - 1) & ~(alignment - 1);
    if (bytes > largest_chunk / 8) return new_chunk(bytes, memory);
    if (bytes > left_) {
      const size_t size = std::max(bytes, next_chunk_);
      free_ = new_chunk(size, memory);
      left_ = size;
      next_chunk_ = std::min(size * 2, largest_chunk);
    }
    left_ -= bytes;
    free_ += bytes;
    // The memory is cold, and whoever writes it under a lock would wait for it at the unlock.
    for (size_t ahead = 0; ahead < std::min<size_t>(bytes, 512); ahead += 64) __builtin_prefetch(free_ + ahead, 1);
    return free_ - bytes;
  }

 private:
  static constexpr size_t alignment = alignof(std::max_align_t);
  static constexpr size_t largest_chunk = size_t{1} << 16;

  std::byte* new_chunk(size_t bytes, MemoryLease& memory) {
    return chunks_.emplace_back(bytes / sizeof(uint64_t), memory).as<std::byte>();
  }

  std::vector<Buffer> chunks_;
  std::byte* free_ = nullptr;
  size_t left_ = 0;
  size_t next_chunk_ = 512;
};

}  // namespace asterism
