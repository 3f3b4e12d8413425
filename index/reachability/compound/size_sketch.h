#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

namespace asterism {

/// Spreads the bits of a number evenly (SplitMix64's output function).
inline uint64_t scramble_bits(uint64_t value) {
  value += 0x9e3779b97f4a7c15;
  value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9;
  value = (value ^ (value >> 27)) * 0x94d049bb133111eb;
  return value ^ (value >> 31);
}

/// A HyperLogLog sketch of a set of ids, from which the size of a union is estimated to about 13%.
struct SizeSketch {
  std::array<uint8_t, 64> registers{};

  void add(uint64_t id) {
    const uint64_t hash = scramble_bits(id);
    uint8_t& slot = registers[hash % 64];
    slot = std::max(slot, static_cast<uint8_t>(std::countl_zero(hash | 63) + 1));
  }

  void merge(SizeSketch other) {
    for (size_t slot = 0; slot < 64; ++slot) registers[slot] = std::max(registers[slot], other.registers[slot]);
  }

  double estimate() const {
    double sum = 0;
    double empty = 0;
    for (const uint8_t slot : registers) {
      sum += 1 / static_cast<double>(uint64_t{1} << (slot % 64));
      empty += slot == 0 ? 1 : 0;
    }
    const double raw = 0.709 * 64 * 64 / sum;
    return raw <= 160 && empty > 0 ? 64 * std::log(64 / empty) : raw;
  }
};

}  // namespace asterism
