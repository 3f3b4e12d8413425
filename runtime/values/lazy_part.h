#pragma once

#include <atomic>
#include <memory>

#include "runtime/memory.h"

namespace asterism {

/// A large member that is made, and charged, when the first of many threads needs it.
template <class T>
class LazyPart {
 public:
  LazyPart() = default;
  LazyPart(const LazyPart&) = delete;
  LazyPart& operator=(const LazyPart&) = delete;
  ~LazyPart() { delete part_.load(std::memory_order_relaxed); }

  T& get(MemoryLease& memory) {
    T* part = part_.load(std::memory_order_acquire);
    if (part != nullptr) return *part;
    memory.grow(sizeof(T));
    auto made = std::make_unique<T>();
    if (part_.compare_exchange_strong(part, made.get())) return *made.release();
    memory.shrink(sizeof(T));
    return *part;
  }

 private:
  std::atomic<T*> part_{nullptr};
};

}  // namespace asterism
