#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <mutex>
#include <set>

namespace asterism {

/// Cuts blocks of one size from huge pages. The system takes 60 ms to free a gigabyte of small pages, which a stopped
/// query would have to wait for. Safe to use from many threads.
class Slabs {
 public:
  static constexpr size_t block_bytes = size_t{64} << 10;

  Slabs() = default;
  Slabs(const Slabs&) = delete;
  Slabs& operator=(const Slabs&) = delete;
  ~Slabs();

  /// Null if the system has no memory.
  void* take();
  /// Returns whether the block is from here.
  bool give_back(void* block);

 private:
  static constexpr size_t slab_bytes = 64 * block_bytes;

  std::mutex mutex_;
  std::map<char*, uint64_t> used_;  ///< For each slab, a bit for each block.
  std::set<char*> with_room_;
};

}  // namespace asterism
