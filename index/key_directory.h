#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "index/ids.h"

namespace asterism {

/// Finds an id's position among sorted, distinct ids. Generated code reads this struct.
///
/// Where the keys are dense enough, one word of `ranks` answers for 32 consecutive ids: bit i of word w says whether
/// `first_key + 32 w + i` is a key, and the word's high half counts the keys before it. Otherwise `rank_words` is 0
/// and `keys` is searched.
struct KeyDirectory {
  const void* keys = nullptr;  ///< Of the store's id width.
  uint64_t key_count = 0;
  const uint64_t* ranks = nullptr;
  uint64_t rank_words = 0;
  uint64_t first_key = 0;

  std::optional<uint64_t> find(uint64_t key, IdWidth width) const {
    if (rank_words != 0) {
      const uint64_t offset = key - first_key;
      if (offset / 32 >= rank_words) return std::nullopt;
      const uint64_t word = ranks[offset / 32];
      const uint64_t bit = uint64_t{1} << (offset % 32);
      if ((word & bit) == 0) return std::nullopt;
      return (word >> 32) + static_cast<uint64_t>(__builtin_popcountll(word & (bit - 1)));
    }
    uint64_t low = 0;
    for (uint64_t high = key_count; low < high;) {
      const uint64_t middle = (low + high) / 2;
      if (read_id(keys, middle, width) < key) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    if (low == key_count || read_id(keys, low, width) != key) return std::nullopt;
    return low;
  }
};

/// The rank words for sorted, distinct keys, counted from the first key. Empty where they would take more than about
/// two words for each key, beyond a small allowance.
template <class Id>
std::vector<uint64_t> build_ranks(std::span<const Id> keys) {
  if (keys.empty() || keys.size() > UINT32_MAX) return {};
  const uint64_t words = (keys.back() - keys.front()) / 32 + 1;
  if (words > 2 * keys.size() + 8) return {};
  std::vector<uint64_t> ranks(words);
  for (const Id key : keys) ranks[(key - keys.front()) / 32] |= uint64_t{1} << ((key - keys.front()) % 32);
  uint64_t before = 0;
  for (uint64_t& word : ranks) {
    const auto count = static_cast<uint64_t>(__builtin_popcountll(word));
    word |= before << 32;
    before += count;
  }
  return ranks;
}

}  // namespace asterism
