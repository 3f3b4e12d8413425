#pragma once

#include <algorithm>
#include <cstdint>

namespace asterism {

/// Which rank has which shard. The master counts as one more shard, after the last.
struct Placement {
  uint32_t shards = 1;
  uint32_t workers = 0;  ///< With none, rank 0 has everything.
  uint32_t rank = 0;     ///< This one.

  uint32_t master() const { return shards; }
  uint32_t rank_of(uint32_t shard) const { return workers == 0 || shard == master() ? 0 : 1 + shard % workers; }
  bool is_here(uint32_t shard) const { return rank_of(shard) == rank; }
  /// How many ranks have a shard. Shard s, for s below this, is on a rank of its own.
  uint32_t hosts() const { return std::clamp(workers, 1U, shards); }
};

}  // namespace asterism
