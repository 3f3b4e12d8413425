#pragma once

#include "optimizer/search/planner.h"

// Plans that take their order, their distinct values or their groups from a permutation.
namespace asterism {

/// The distinct values of one variable, each with the number of its rows if `count` is given. It applies to a single
/// triple pattern of which the variable is a key.
Planned distinct_keys(Planner& planner, const Logical& pattern, Variable variable, std::optional<Variable> count = {});

/// All rows, already sorted by these keys. It applies to a single triple pattern on one shard.
Planned scan_in_order(Planner& planner, const Logical& pattern, const std::vector<SortKey>& order);

/// All rows, with the key ascending or descending on each shard, by running the pattern for one value of the key after
/// the other. Its cost is that of the first `wanted` rows, after which a sort can stop it.
Planned key_by_key(Planner& planner, const LogicalRef& pattern, SortKey key, double wanted, const Need& need);

}  // namespace asterism
