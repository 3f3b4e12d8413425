#pragma once

#include <bit>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "frontend/error.h"
#include "index/ids.h"
#include "index/packed_array.h"

namespace asterism {

/// Finds an id's position among sorted, distinct ids, without a search. Generated code reads this struct.
///
/// Where the keys are dense, one word of `ranks` answers for 32 consecutive ids: bit i of word w says whether
/// `first_key + 32 w + i` is a key, and the word's high half counts the keys before it. Sparse keys have only the words
/// that are not empty, under further levels. There a bit stands for a word of the next level, and the high half is the
/// place in `ranks` of the first such word. The top level comes first and is whole.
struct KeyDirectory {
  static constexpr uint64_t level_bits = 5;

  PackedArray keys;
  uint64_t key_count = 0;
  const uint64_t* ranks = nullptr;
  uint64_t top_words = 0;
  uint64_t first_key = 0;
  uint64_t top_shift = 0;  ///< A bit of the top level stands for 2 to this power of ids. 0 if that is the only level.

  static KeyDirectory of(const PackedArray& keys, uint64_t count, const uint64_t* ranks) {
    KeyDirectory directory = count == 0 ? KeyDirectory{} : spanning(keys[0], keys[count - 1], count);
    directory.keys = keys;
    directory.ranks = ranks;
    return directory;
  }

  /// One without arrays, for `count` keys from `first` to `last`.
  static KeyDirectory spanning(uint64_t first, uint64_t last, uint64_t count) {
    KeyDirectory directory{.key_count = count, .top_words = (last - first) / 32 + 1, .first_key = first};
    // The top level is the first with at most two words for each key, beyond a small allowance.
    for (; directory.top_words > 2 * count + 8; directory.top_shift += level_bits) {
      directory.top_words = (directory.top_words + 31) / 32;
    }
    return directory;
  }

  std::optional<uint64_t> find(uint64_t key) const {
    const uint64_t offset = key - first_key;
    uint64_t place = (offset >> top_shift) / 32;
    if (place >= top_words) return std::nullopt;
    for (uint64_t shift = top_shift;; shift -= level_bits) {
      const uint64_t word = ranks[place];
      const uint64_t bit = uint64_t{1} << ((offset >> shift) % 32);
      if ((word & bit) == 0) return std::nullopt;
      place = (word >> 32) + std::popcount(word & (bit - 1));
      if (shift == 0) return place;
    }
  }
};

/// The rank words for sorted, distinct keys.
template <class Id>
std::vector<uint64_t> build_ranks(std::span<const Id> keys) {
  if (keys.empty()) return {};
  const auto shape = KeyDirectory::spanning(keys.front(), keys.back(), keys.size());
  std::vector<uint64_t> ranks(shape.top_words);
  for (uint64_t shift = shape.top_shift, level = 0;; shift -= KeyDirectory::level_bits) {
    uint64_t last_word = UINT64_MAX;
    for (const Id key : keys) {
      const uint64_t bit = (key - shape.first_key) >> shift;
      if (level != 0 && bit / 32 != last_word) ranks.push_back(0);
      last_word = bit / 32;
      (level == 0 ? ranks[last_word] : ranks.back()) |= uint64_t{1} << (bit % 32);
    }
    uint64_t before = shift == 0 ? 0 : ranks.size();
    for (; level < ranks.size(); ++level) {
      const int count = std::popcount(ranks[level]);
      ranks[level] |= before << 32;
      before += count;
    }
    if (before > UINT32_MAX) throw Error(ErrorKind::limit, "a shard has too many subjects or objects; use more shards");
    if (shift == 0) return ranks;
  }
}

}  // namespace asterism
