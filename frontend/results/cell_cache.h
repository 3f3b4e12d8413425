#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace asterism {

/// One thread's memory of how cells are encoded, so that a cell that repeats costs one copy. It starts tiny, grows with
/// its misses, and starts afresh when it is full.
class CellCache {
 public:
  /// On a miss, `encode` appends the cell's text to the string that it is given. `cell` is not 0. The view lasts until
  /// the next call.
  template <class Encode>
  std::string_view get(uint64_t cell, Encode encode) {
    const Slot& slot = slot_of(cell);
    if (slot.cell == cell) [[likely]] {
      return {bytes_.data() + slot.offset, slot.size};
    }
    make_room();
    const size_t offset = bytes_.size();
    encode(bytes_);
    const size_t size = bytes_.size() - offset;
    if (size <= most_bytes) slot_of(cell) = {cell, static_cast<uint32_t>(offset), static_cast<uint32_t>(size)};
    return {bytes_.data() + offset, size};
  }

 private:
  struct Slot {
    uint64_t cell = 0;
    uint32_t offset = 0;
    uint32_t size = 0;
  };

  static constexpr int most_slots_log = 18;
  static constexpr size_t most_bytes = size_t{16} << 20;

  /// Neighbouring ids keep neighbouring slots, as results often list them in order.
  Slot& slot_of(uint64_t cell) {
    return slots_[(cell + ((cell >> most_slots_log) * 0x9E3779B97F4A7C15 >> 40)) & mask_];
  }

  void make_room() {
    if (++misses_ > slots_.size() / 2 && slots_.size() < size_t{1} << most_slots_log) {
      const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(slots_.size() * 4));
      mask_ = slots_.size() - 1;
      for (const Slot& slot : old) {
        if (slot.cell != 0) slot_of(slot.cell) = slot;
      }
    }
    if (bytes_.size() > most_bytes) {
      std::ranges::fill(slots_, Slot());
      bytes_.clear();
    }
  }

  std::vector<Slot> slots_ = std::vector<Slot>(64);
  size_t mask_ = slots_.size() - 1;
  size_t misses_ = 0;
  std::string bytes_;
};

}  // namespace asterism
