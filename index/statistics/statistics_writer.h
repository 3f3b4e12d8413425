#pragma once

#include <cstdint>
#include <span>

#include "index/spill/workspace.h"
#include "index/statistics/shard_statistics.h"
#include "index/store/manifest.h"

namespace asterism::storage {

/// Adds up the statistics of all shards, and writes their file.
StatisticsLayout write_statistics(std::span<const ShardStatistics> shards, uint64_t nodes, const Workspace& workspace);

}  // namespace asterism::storage
