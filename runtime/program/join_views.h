#pragma once

#include <array>
#include <cstddef>

#include "index/packed_array.h"
#include "runtime/values/value.h"

// What generated code hands to the runtime for the joins that it does not finish by itself.
namespace asterism {

/// Ids that ascend strictly: a piece of a PackedArray of whole bytes, with its padding.
struct IdRun {
  const uint8_t* data = nullptr;
  uint64_t count = 0;
  uint64_t bytes = 0;
  uint64_t base = 0;

  template <class Id>
  static IdRun of(const Id* ids, uint64_t count) {
    return {reinterpret_cast<const uint8_t*>(ids), count, sizeof(Id)};
  }

  uint64_t operator[](uint64_t index) const {
    return base + (unaligned_word(data + index * bytes) & low_bits(8 * bytes));
  }
  IdRun part(uint64_t begin, uint64_t end) const { return {data + begin * bytes, end - begin, bytes, base}; }
  PackedArray array() const { return {data, 8 * bytes, low_bits(8 * bytes), base}; }
  bool operator==(const IdRun&) const = default;
};

/// The ids that some runs have in common. It lives on the code's stack, which sets the first three fields, and at first
/// makes `is_started` 0.
struct Intersection {
  static constexpr size_t most_runs = 8;
  static constexpr size_t most_found = 256;

  uint64_t id_bytes;
  uint64_t run_count;                 ///< At least 2.
  std::array<IdRun, most_runs> runs;  ///< None is empty. The last one changes most often.
  uint64_t is_started;

  uint64_t resume;                         ///< Where the next call goes on, or 0 if all have been found.
  std::array<uint64_t, most_found> found;  ///< Ids of `id_bytes`.

  /// What the runtime remembers of all runs but the last.
  alignas(uint64_t) std::array<std::byte, 20 * 1024> memory;
};

/// Counts by stored id. The search for an id starts at `entries[id * multiplier >> shift]`, and goes on in order.
struct TallySlots {
  static constexpr uint64_t multiplier = 0x9e3779b97f4a7c15;
  struct Entry {
    uint64_t round = 0;  ///< It is free unless this is the table's, so that a new round empties the table at once.
    uint64_t id = 0;
    uint64_t count = 0;
  };

  Entry* entries = nullptr;
  uint64_t shift = 0;
  uint64_t mask = 0;
  uint64_t most_ids = 0;  ///< The code calls `grow_tally` when a round has more.
  uint64_t round = 0;
};

inline constexpr size_t most_equality_words = 2;

/// Rows in the order of their group, and then of one of their values.
struct SortedTableView {
  const uint64_t* rows = nullptr;
};

/// Asks a sorted table for the rows of a group whose value lies between two limits, of which at least one is set.
struct BandProbe {
  struct Limit {
    uint64_t is_set = 0;
    Operand value;
    Operand offset;  ///< A number that is added to a numeric value.
  };
  uint64_t group = 0;
  Limit low, high;

  /// The answer. It has all such rows and may have a few more, so the comparisons must still be made.
  uint64_t begin = 0;
  uint64_t end = 0;
};

}  // namespace asterism
