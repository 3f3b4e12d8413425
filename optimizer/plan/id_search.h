#pragma once

#include <algorithm>
#include <ranges>

#include "index/store/store.h"

namespace asterism {

inline ShardId shard_of(const Store& store, uint64_t id) {
  const uint8_t* owners = store.dictionary().view().owners;
  return static_cast<ShardId>(owners != nullptr ? owners[id] : 0);
}

/// The first position in the range whose id is not less than the value.
inline uint64_t first_not_below(const void* ids, IdWidth width, uint64_t begin, uint64_t end, uint64_t value) {
  const auto positions = std::views::iota(begin, end);
  const auto below = [&](uint64_t position) { return read_id(ids, position, width) < value; };
  return begin + (std::ranges::partition_point(positions, below) - positions.begin());
}

}  // namespace asterism
