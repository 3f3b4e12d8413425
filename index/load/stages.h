#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

#include "index/load/load.h"
#include "index/load/shards/shard_job.h"
#include "index/load/terms/encoded_data.h"

// The master's steps around the building of shards, which are the same whoever builds them.
namespace asterism::storage {

void check_options(const BuildOptions& options);
WorkspaceOptions workspace_options(const BuildOptions& options);
ShardPlan plan_shards(const EncodedData& data, uint32_t shard_count, const Workspace& workspace);

/// Nothing if no property is replicated.
std::optional<BuiltShard> replicate(const EncodedData& data, const ShardPlan& plan, const BuildOptions& options,
                                    Workspace& workspace);

/// Passes each row to the owners of its subject and of its object, in batches that keep the order. Uses up the rows.
void route_rows(EncodedData& data, uint32_t shard_count, const Workspace& workspace,
                const std::function<void(uint32_t shard, End end, std::string_view rows)>& deliver);

ShardRows empty_shard_rows(uint32_t shard, RowShape shape, Workspace& workspace);
void append_rows(ShardRows& shard, End end, std::string_view rows);

struct FinishedStore {
  std::string manifest;
  BuildSummary summary;
};

/// Writes the statistics. `shards` has all of them, in any order.
FinishedStore finish_store(const EncodedData& data, std::vector<BuiltShard> shards, std::optional<BuiltShard> replica,
                           const BuildOptions& options, const Workspace& workspace);

/// The exception that is being handled, as an Error.
Error load_error();

}  // namespace asterism::storage
