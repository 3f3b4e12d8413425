#pragma once

#include <array>
#include <bit>
#include <cstddef>

#include "runtime/values/value_arena.h"

namespace asterism::functions {

/// Blocks whose sizes are powers of two from 16 bytes, for states that grow by doubling.
/// A pool takes back the blocks of another too, as all pools of an aggregate last equally long.
class BlockPool {
 public:
  explicit BlockPool(MemoryLease& memory) : memory_(memory) {}

  void* take(size_t bytes) {
    void*& first = free_[std::countr_zero(bytes)];
    if (first == nullptr) return arena_.allocate(bytes, memory_);
    void* block = first;
    first = *static_cast<void**>(block);
    return block;
  }

  void give_back(void* block, size_t bytes) {
    if (block == nullptr) return;
    void*& first = free_[std::countr_zero(bytes)];
    *static_cast<void**>(block) = first;
    first = block;
  }

 private:
  MemoryLease& memory_;
  ValueArena arena_;
  std::array<void*, 64> free_{};
};

}  // namespace asterism::functions
