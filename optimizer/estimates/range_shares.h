#pragma once

#include "index/store/store.h"
#include "optimizer/logical/logical.h"
#include "optimizer/ranges/id_ranges.h"

namespace asterism {

/// What a filter's ranges leave of a pattern's triples.
struct RangeShares {
  double holding = 0;
  double open = 0;
  double triples = 0;  ///< Those of which these are shares.

  double candidates() const { return holding + open; }
};

/// Counts the triples of the pattern's property, or of the store, whose term in the variable's place is in the ranges.
/// Nothing unless the variable is the subject or the object, and a shard is on this machine's disk.
std::optional<RangeShares> shares_within(const IdRanges& ranges, const TriplePattern& pattern, Variable variable,
                                         const Store& store);

}  // namespace asterism
