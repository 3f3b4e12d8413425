#pragma once

#include "index/store/store.h"
#include "runtime/execution/placement.h"

namespace asterism {

/// Throws unless this disk has the shards of this rank.
inline void require_shards(const Store& store, Placement placement) {
  for (uint32_t shard = 0; shard < placement.shards; ++shard) {
    if (placement.is_here(shard)) store.shard(static_cast<ShardId>(shard));
  }
}

}  // namespace asterism
