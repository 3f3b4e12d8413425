#pragma once

#include <span>

#include "index/load/shards/property_survey.h"
#include "index/load/shards/shard_job.h"

namespace asterism::storage {

/// Writes each shard's reachability file, exchanging boundary graphs with the other ranks a batch of properties at
/// a time, and adds its layout and its figures.
void write_reachability(std::span<BuiltShard> shards, std::span<const PropertyUse> properties, const ShardJob& job,
                        Workspace& workspace);

}  // namespace asterism::storage
