#pragma once

#include <cstdint>
#include <span>

#include "index/layout/manifest.h"
#include "index/load/statistics/shard_statistics.h"
#include "index/spill/workspace.h"

namespace asterism::storage {

/// Adds up the statistics of all shards, and writes their file.
StatisticsLayout write_statistics(std::span<const ShardStatistics> shards, uint64_t nodes,
                                  std::vector<StoredPath> paths, const Workspace& workspace);

}  // namespace asterism::storage
