#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

namespace asterism {

/// One thread's memory of how recent cells are encoded, so that a cell that repeats costs one copy. It starts tiny and
/// never outgrows a core's cache: decoding a term again is cheaper than fetching its text from main memory.
class CellCache {
 public:
  /// Of a fixed size, so that a copy needs no call.
  struct Entry {
    static constexpr size_t capacity = 127;
    static constexpr uint8_t too_long = UINT8_MAX;

    std::array<char, capacity> bytes;
    uint8_t size;
  };

  CellCache() { resize(64); }

  /// Null unless the cell's text is here. `cell` is not 0.
  const Entry* find(uint64_t cell) const {
    const size_t slot = slot_of(cell);
    return cells_[slot] == cell && entries_[slot].size != Entry::too_long ? &entries_[slot] : nullptr;
  }

  /// Gives the cell its entry, at another cell's expense. If it did not have it, the caller must fill the entry before
  /// the next find(), and in the order of the claims.
  bool claim_is_new(uint64_t cell) { return std::exchange(cells_[slot_of(cell)], cell) != cell; }
  Entry& entry_of(uint64_t cell) { return entries_[slot_of(cell)]; }

  /// Growing forgets every cell.
  void grow_with(size_t new_claims) {
    claims_ += new_claims;
    if (claims_ > cells_.size() && cells_.size() < most_slots) resize(4 * cells_.size());
  }

 private:
  static constexpr size_t most_slots = 4096;

  size_t slot_of(uint64_t cell) const { return (cell * 0x9E3779B97F4A7C15) >> shift_; }

  void resize(size_t slots) {
    entries_ = std::make_unique_for_overwrite<Entry[]>(slots);
    cells_.assign(slots, 0);
    shift_ = std::countl_zero(uint64_t{slots - 1});
  }

  std::vector<uint64_t> cells_;
  std::unique_ptr<Entry[]> entries_;
  int shift_ = 0;
  size_t claims_ = 0;
};

}  // namespace asterism
