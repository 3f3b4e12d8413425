#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "runtime/memory.h"

namespace asterism {

/// Words that count against a lease. Freed ones are kept for a later query, up to a bound, because a page fault
/// costs more than the work that most pages see.
class Buffer {
 public:
  Buffer() = default;
  /// The words are not initialized.
  Buffer(size_t words, MemoryLease& memory);
  static Buffer zeros(size_t words, MemoryLease& memory);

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

 private:
  void swap(Buffer& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(memory_, other.memory_);
  }

  uint64_t* data_ = nullptr;
  size_t size_ = 0;
  MemoryLease* memory_ = nullptr;
};

}  // namespace asterism
