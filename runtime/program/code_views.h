#pragma once

#include <cstdint>

#include "index/reach_view.h"

// The runtime's state as generated code reads it.
namespace asterism {

/// Where a pipeline writes its rows for one destination. There is always room for one; once the cursor has reached the
/// limit, the code calls `flush`.
struct OutputSlot {
  uint64_t* cursor = nullptr;
  uint64_t* limit = nullptr;
};

/// Rows grouped by their key, which is their first word shifted right. The keys are found as in a KeyDirectory, and
/// `ranks` has one more word than it says. Key number k has the rows from `offsets[k]` to `offsets[k + 1]`.
struct JoinTableView {
  const uint64_t* ranks = nullptr;
  uint64_t rank_words = 0;
  uint64_t first_key = 0;
  uint64_t shift = 0;
  const uint32_t* offsets = nullptr;
  const uint64_t* rows = nullptr;
  uint64_t row_count = 0;
  uint64_t zero_rows = 0;  ///< Those whose key is 0, which come first.
};

/// One thread's groups. Their entries lie one after the other: a word that is not 0, the keys, and an AggregateState
/// for each aggregate. The first entry is all zeros while there is no group. Without keys, it is the one group.
///
/// The slots are a table with linear probing that is never full. A free slot is 0. Any other has the high half of a
/// group's hash above the 32 bits of its entry's number. The search for a hash starts at `hash >> shift`.
struct GroupSlots {
  uint64_t* entries = nullptr;
  uint64_t* slots = nullptr;
  uint64_t mask = 0;
  uint64_t shift = 0;
};

struct WalkView {
  PropertyIndex index;
  uint64_t found_count = 0;  ///< How many ranges the last traversal returned.
  uint64_t found_bound_bytes = 0;
};

/// One thread's search for the ends of a path, from one source after the other.
struct EndsView {
  uint64_t found_count = 0;
};

/// A hash starts as 0, and takes in each word as `(rotate_left(hash, 26) ^ word) * hash_multiplier`. Its high bits are
/// the good ones.
inline constexpr uint64_t hash_multiplier = 0x9e3779b97f4a7c15;
inline constexpr unsigned hash_rotation = 26;

inline uint64_t hash_words(const uint64_t* words, size_t count, uint64_t hash = 0) {
  for (size_t i = 0; i < count; ++i) {
    hash = ((hash << hash_rotation | hash >> (64 - hash_rotation)) ^ words[i]) * hash_multiplier;
  }
  return hash;
}

}  // namespace asterism
