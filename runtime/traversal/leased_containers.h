#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include <boost/unordered/unordered_flat_map.hpp>

#include "frontend/stop_signal.h"
#include "index/large_arrays.h"
#include "runtime/memory.h"

// Containers whose memory is charged to a lease before it is allocated.
namespace asterism::traversal {

/// Bytes that are charged for as long as this lives.
class Charge {
 public:
  explicit Charge(MemoryLease& memory) : memory_(memory) {}
  Charge(const Charge&) = delete;
  Charge& operator=(const Charge&) = delete;
  ~Charge() { clear(); }

  void add(uint64_t bytes) {
    memory_.grow(bytes);
    bytes_ += bytes;
  }
  void clear() {
    memory_.shrink(bytes_);
    bytes_ = 0;
  }

 private:
  MemoryLease& memory_;
  uint64_t bytes_ = 0;
};

template <class T>
struct Allocator {
  using value_type = T;

  Allocator(MemoryLease& lease) : memory(&lease) {}
  template <class Other>
  Allocator(const Allocator<Other>& other) : memory(other.memory) {}

  T* allocate(size_t count) {
    memory->grow(count * sizeof(T));
    T* const array = std::allocator<T>().allocate(count);
    prefer_huge_pages(array, count * sizeof(T));
    return array;
  }
  void deallocate(T* array, size_t count) {
    std::allocator<T>().deallocate(array, count);
    memory->shrink(count * sizeof(T));
  }
  bool operator==(const Allocator&) const = default;

  MemoryLease* memory;
};

template <class T>
using Vector = std::vector<T, Allocator<T>>;

/// A place in one graph.
struct Key {
  uint64_t graph = 0;
  uint64_t index = 0;
  bool operator==(const Key&) const = default;
};

/// A key for a look-up that must not throw.
struct Probe : Key {};

/// Checks the stop signal, because growing a large table takes longer than a query may overrun.
struct KeyHash {
  using is_transparent = void;
  const StopSignal* stop = nullptr;

  size_t operator()(Probe key) const { return key.index + key.graph * 0x9e3779b97f4a7c15; }
  size_t operator()(Key key) const {
    stop->check();
    return (*this)(Probe{key});
  }
};

template <class Value>
class Map
    : public boost::unordered_flat_map<Key, Value, KeyHash, std::equal_to<>, Allocator<std::pair<const Key, Value>>> {
 public:
  Map(MemoryLease& memory, const StopSignal& stop) : Map::unordered_flat_map(0, KeyHash{&stop}, {}, memory) {}

  /// Empties it and gives its memory back.
  void release() {
    this->clear();
    this->rehash(0);
  }
};

}  // namespace asterism::traversal
