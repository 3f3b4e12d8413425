#pragma once

#include <algorithm>
#include <vector>

#include "index/ids.h"

namespace asterism {

/// How many times a shard's even share of the triples a load may replicate, unless it is told otherwise. A tiny store
/// is sharded to try a cluster out, and with a replica it would hardly use it.
inline double default_replication(uint64_t triples) { return triples < 10'000 ? 0 : 1.5; }

/// The properties that a store of several shards has further copies of. Each list ascends.
struct Copies {
  std::vector<TermId> with_subjects;
  std::vector<TermId> replicated;
  /// The replicated properties, and the indexed paths over them, whose reachability index is in the replica and not on
  /// the shards.
  std::vector<TermId> replicated_indexes;

  bool has(Copy copy, TermId property) const {
    return copy == Copy::owned ||
           std::ranges::binary_search(copy == Copy::replicated ? replicated : with_subjects, property);
  }
  bool has_replicated_index(TermId property) const { return std::ranges::binary_search(replicated_indexes, property); }
};

}  // namespace asterism
