#pragma once

#include <algorithm>
#include <vector>

#include "index/ids.h"

namespace asterism {

/// How many times a shard's even share of the triples a load may replicate, unless it is told otherwise.
inline constexpr double default_replication = 1.5;

/// The properties that a store of several shards has further copies of. Both lists ascend.
struct Copies {
  std::vector<TermId> with_subjects;
  /// Indexed paths are among them if all their properties are. The shards have no reachability index for any of these.
  std::vector<TermId> replicated;

  bool has(Copy copy, TermId property) const {
    return copy == Copy::owned ||
           std::ranges::binary_search(copy == Copy::replicated ? replicated : with_subjects, property);
  }
};

}  // namespace asterism
