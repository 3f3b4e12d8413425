#pragma once

#include <array>
#include <cstdint>
#include <cstring>

namespace asterism {

/// So many bytes after a packed array's last must be readable, as it is read in words and in vectors.
inline constexpr size_t packed_padding = 32;
inline constexpr std::array<uint8_t, packed_padding> no_packed_bytes{};

inline uint64_t unaligned_word(const uint8_t* bytes) {
  uint64_t word = 0;
  std::memcpy(&word, bytes, sizeof word);
  return word;
}

inline constexpr uint64_t low_bits(uint64_t count) { return count == 64 ? UINT64_MAX : (uint64_t{1} << count) - 1; }

/// Numbers with random access, over bytes that something else owns. Generated code reads this struct.
///
/// Number i is `base + slope * i` plus the i-th field of `bits` bits. A plain array is one with fields of 32 or 64
/// bits. With no bits it takes no room, and by default every number is 0.
struct PackedArray {
  const uint8_t* data = no_packed_bytes.data();
  uint64_t bits = 0;  ///< At most 56, or 64, so that one word has the whole field.
  uint64_t mask = 0;
  uint64_t base = 0;
  uint64_t slope = 0;  ///< 0 or 1.

  /// Number i is i.
  static constexpr PackedArray identity() { return {.slope = 1}; }

  /// Whole words need no padding.
  static PackedArray of_words(const uint64_t* words) {
    return {reinterpret_cast<const uint8_t*>(words), 64, UINT64_MAX};
  }

  uint64_t operator[](uint64_t index) const {
    const uint64_t bit = index * bits;
    return base + slope * index + (unaligned_word(data + bit / 8) >> (bit % 8) & mask);
  }

  /// The array whose number i is this one's `first + i`, which may be negative. The fields must be whole bytes.
  PackedArray from(uint64_t first) const {
    const auto* const moved = reinterpret_cast<const uint8_t*>(reinterpret_cast<uintptr_t>(data) + first * (bits / 8));
    return {moved, bits, mask, base + slope * first, slope};
  }

  /// The first position from `begin` to `end` whose number is not less than the value, where they ascend.
  uint64_t lower_bound(uint64_t begin, uint64_t end, uint64_t value) const {
    while (begin < end) {
      const uint64_t middle = begin + (end - begin) / 2;
      const bool is_less = (*this)[middle] < value;
      begin = is_less ? middle + 1 : begin;
      end = is_less ? end : middle;
    }
    return begin;
  }
};

}  // namespace asterism
