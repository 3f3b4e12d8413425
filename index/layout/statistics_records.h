#pragma once

#include <array>
#include <cstdint>

#include "index/statistics.h"

// The arrays of the statistics file. Any change to them is a new format version.
namespace asterism::storage {

/// The properties, by their number of triples, for which all join sizes are known.
inline constexpr size_t joined_property_limit = 64;

/// In the place of the one graph that has all of a property's triples.
inline constexpr uint64_t several_graphs = UINT64_MAX;

/// The triples with a property (0 for any) and one end, or with a subject and an object.
struct FrequentKey {
  uint64_t first = 0;
  uint64_t second = 0;
  uint64_t triples = 0;
};

/// The first is of property 0, which stands for all.
struct PropertyRecord {
  uint64_t property = 0;
  TripleCounts counts;
  /// For each End, the mean triples of the keys that are not listed as frequent.
  std::array<double, 2> other_keys_mean{};
  /// For each IndexedGraph, the place of its ReachFigures counted from 1, or 0.
  std::array<uint64_t, 2> figures{};
};

static_assert(sizeof(PropertyRecord) == 96 && sizeof(ReachFigures) == 192);

/// A property's end as a row or column of the square matrix of join sizes.
inline size_t join_line(size_t joined_position, End end) { return 2 * joined_position + static_cast<size_t>(end); }

}  // namespace asterism::storage
