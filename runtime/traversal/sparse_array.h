#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include "runtime/traversal/leased_containers.h"

namespace asterism::traversal {

/// An array of zeros for each graph, whose cost follows the number of places that are touched. It starts as a hash
/// table and, where there is only one graph, becomes flat once that is cheap beside the work done so far.
template <class Word>
class SparseArray {
 public:
  SparseArray(uint64_t size, bool one_graph, MemoryLease& memory, const StopSignal& stop)
      : size_(size),
        flatten_at_(one_graph ? size * sizeof(Word) / flat_bytes_per_touch : UINT64_MAX),
        stop_(stop),
        flat_(memory),
        table_(memory, stop) {}

  /// The reference lasts until the next call.
  Word& operator[](Key key) { return flat_.empty() ? from_table(key) : flat_[key.index]; }

  Word get(Key key) const {
    if (!flat_.empty()) return flat_[key.index];
    const auto entry = table_.find(Probe{key});
    return entry == table_.end() ? 0 : entry->second;
  }

 private:
  static constexpr uint64_t flat_bytes_per_touch = 256;

  __attribute__((noinline)) Word& from_table(Key key) {
    if (table_.size() < flatten_at_) return table_[key];
    flat_.reserve(size_);
    while (flat_.size() < size_) {
      stop_.check();
      flat_.resize(std::min(size_, flat_.size() + elements_between_checks));
    }
    for (const auto& [place, word] : table_) flat_[place.index] = word;
    table_.release();
    return flat_[key.index];
  }

  uint64_t size_;
  uint64_t flatten_at_;
  const StopSignal& stop_;
  Vector<Word> flat_;
  Map<Word> table_;
};

class SparseBits {
 public:
  SparseBits(uint64_t size, bool one_graph, MemoryLease& memory, const StopSignal& stop)
      : words_(size / 64 + 1, one_graph, memory, stop) {}

  /// Returns whether the bit was clear.
  bool insert(Key key) {
    uint64_t& word = words_[{key.graph, key.index / 64}];
    const uint64_t bit = uint64_t{1} << (key.index % 64);
    return (std::exchange(word, word | bit) & bit) == 0;
  }
  /// Clears the bit, and those that share its word.
  void clear_around(Key key) { words_[{key.graph, key.index / 64}] = 0; }

  bool contains(Key key) const { return (words_.get({key.graph, key.index / 64}) >> (key.index % 64) & 1) != 0; }

 private:
  SparseArray<uint64_t> words_;
};

}  // namespace asterism::traversal
