#pragma once

#include <cstdint>
#include <span>

#include "index/partition/partition.h"

namespace asterism::storage {

/// Moves a few terms, so that properties with hardly any cut edge have none. A join along such a property then needs
/// no exchange, and its closure no round. No shard grows by more than a hundredth of the mean.
void mend_stray_edges(const PartitionInput& input, uint32_t shards, std::span<uint8_t> owners);

}  // namespace asterism::storage
