#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "runtime/memory.h"

namespace asterism {

class SpillBlock;

/// Words that count against a lease. Freed ones are kept for a later query, up to a bound, because a page fault
/// costs more than the work that most pages see.
///
/// Where memory is short, they lie in the query's spill file, which is mapped. So whatever is built of Buffers can
/// outgrow the limit, at the speed at which the system pages.
class Buffer {
 public:
  Buffer() = default;
  /// The words are not initialized.
  Buffer(size_t words, MemoryLease& memory) : Buffer(words, memory, memory.mark()) {}
  Buffer(size_t words, MemoryLease& memory, FillMark mark);
  static Buffer zeros(size_t words, MemoryLease& memory) { return zeros(words, memory, memory.mark()); }
  static Buffer zeros(size_t words, MemoryLease& memory, FillMark mark);

  Buffer(Buffer&& other) noexcept { swap(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    Buffer(std::move(other)).swap(*this);
    return *this;
  }
  ~Buffer();

  uint64_t* data() const { return data_; }
  size_t size() const { return size_; }
  uint64_t& operator[](size_t index) const { return data_[index]; }
  /// The same memory, for other trivial elements.
  template <class T>
  T* as() const {
    return reinterpret_cast<T*>(data_);
  }

  /// On disk this is several times faster than writing through `data`.
  void write(size_t byte_offset, std::span<const std::byte> bytes) const;
  /// For words that will stay long: moves the first `words` to disk and drops the others, if memory is short.
  void put_aside(size_t words);

 private:
  void place_on_disk(size_t words, MemoryLease& memory);
  void swap(Buffer& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(memory_, other.memory_);
    std::swap(block_, other.block_);
  }

  uint64_t* data_ = nullptr;
  size_t size_ = 0;
  MemoryLease* memory_ = nullptr;
  SpillBlock* block_ = nullptr;  ///< Owned. Null for words in memory.
};

}  // namespace asterism
