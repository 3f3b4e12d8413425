#pragma once

#include <array>
#include <cstddef>

#include "runtime/values/value.h"

// What generated code hands to the runtime for the joins that it does not finish by itself.
namespace asterism {

/// Ids of the store's width that ascend strictly.
struct IdRun {
  const void* ids = nullptr;
  uint64_t count = 0;
};

/// The ids that some runs have in common. It lives on the code's stack, which sets the first three fields, and at first
/// makes `remembered` null.
struct Intersection {
  static constexpr size_t most_runs = 8;
  static constexpr size_t most_found = 128;

  uint64_t id_bytes;
  uint64_t run_count;                 ///< At least 2.
  std::array<IdRun, most_runs> runs;  ///< None is empty. The last one changes most often.

  uint64_t resume;  ///< Where the next call goes on, or 0 if all have been found.
  std::array<uint64_t, most_found> found;

  /// What all runs but the last have in common, while those stay the ones in `remembered_for`.
  IdRun remembered;
  std::array<const void*, most_runs> remembered_for;
  std::array<uint64_t, most_found> remembered_ids;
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
