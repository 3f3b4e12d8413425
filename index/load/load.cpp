#include "index/load/load.h"

#include "index/load/stages.h"
#include "index/load/staging.h"

namespace asterism {
namespace storage {
namespace {

std::vector<ShardRows> split_into_shards(EncodedData& data, uint32_t shard_count, Workspace& workspace) {
  if (shard_count == 1) {
    const auto rows = std::make_shared<SortedRows>(std::move(data.rows));
    return {{0, rows, rows}};
  }
  std::vector<ShardRows> shards(shard_count);
  for (uint32_t shard = 0; shard < shard_count; ++shard) {
    shards[shard] = empty_shard_rows(shard, data.rows.shape, workspace);
  }
  route_rows(data, shard_count, workspace,
             [&](uint32_t shard, End end, std::string_view rows) { append_rows(shards[shard], end, rows); });
  return shards;
}

FinishedStore build_embedded(const Staging& staging, const StatementFeed& feed, const BuildOptions& options) {
  Workspace workspace(staging.folder(), workspace_options(options));
  EncodedData data = encode_data(feed, options, workspace);
  const ShardJob job{.plan = plan_shards(data, options.shards, workspace),
                     .owners = data.owners.empty() ? nullptr : data.owners.data(),
                     .most_shards = options.shards,
                     .all_gather = gather_alone,
                     .on_step = options.on_step};
  std::optional<BuiltShard> replica = replicate(data, job.plan, options, workspace);
  std::vector<BuiltShard> shards = build_shards(split_into_shards(data, options.shards, workspace), job, workspace);
  return finish_store(data, std::move(shards), std::move(replica), options, workspace);
}

}  // namespace
}  // namespace storage

BuildSummary build_store(const std::filesystem::path& folder, const StatementFeed& feed, const BuildOptions& options) {
  using namespace storage;
  try {
    check_options(options);
    Staging staging(folder, {new_load_token(), options.replace, options.durable});
    const FinishedStore store = build_embedded(staging, feed, options);
    staging.seal(store.manifest);
    if (options.read.stop != nullptr) options.read.stop->check();
    if (options.before_publishing) options.before_publishing(staging.folder());
    staging.publish();
    staging.confirm();
    return store.summary;
  } catch (const std::exception&) {
    throw load_error();
  }
}

}  // namespace asterism
