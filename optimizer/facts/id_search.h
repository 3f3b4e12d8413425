#pragma once

#include <algorithm>

#include "index/store/store.h"

namespace asterism {

inline ShardId shard_of(const Store& store, uint64_t id) {
  const uint8_t* owners = store.dictionary().view().owners;
  return static_cast<ShardId>(owners != nullptr ? owners[id] : 0);
}

inline bool has_all_shards(const Store& store) {
  for (uint32_t shard = 0; shard < store.shard_count(); ++shard) {
    if (!store.has_shard(static_cast<ShardId>(shard))) return false;
  }
  return true;
}

}  // namespace asterism
