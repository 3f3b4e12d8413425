#include "index/load/stages.h"

#include <new>
#include <system_error>

#include <fmt/core.h>

#include "frontend/current_error.h"
#include "index/load/statistics/statistics_writer.h"

namespace asterism::storage {

void check_options(const BuildOptions& options) {
  std::ranges::for_each(options.index_paths, check_path_syntax);
  if (!(options.replication.value_or(0) >= 0)) throw Error(ErrorKind::usage, "the replication cannot be negative");
  if (options.shards == 0 || options.shards > max_shards) {
    throw Error(ErrorKind::usage, fmt::format("a store has 1 to {} shards, not {}", max_shards, options.shards));
  }
}

WorkspaceOptions workspace_options(const BuildOptions& options) {
  return {options.read.threads, options.memory_limit, options.read.stop, options.durable};
}

ShardPlan plan_shards(const EncodedData& data, uint32_t shard_count, const Workspace& workspace) {
  constexpr uint64_t index_memory_per_triple = 256;
  ShardPlan plan{data.rows.shape, shard_count, workspace.memory_limit() / 2 / index_memory_per_triple,
                 term_count(data.dictionary) + 1};
  for (const IndexedPath& path : data.paths) plan.paths.push_back(path.graph);
  plan.copies = data.copies;
  return plan;
}

std::optional<BuiltShard> replicate(const EncodedData& data, const ShardPlan& plan, const BuildOptions& options,
                                    Workspace& workspace) {
  if (data.copies.replicated.empty()) return std::nullopt;
  announce_step(options, "building the replica");
  return build_replica(data.rows, plan, workspace);
}

void route_rows(EncodedData& data, uint32_t shard_count, const Workspace& workspace,
                const std::function<void(uint32_t shard, End end, std::string_view rows)>& deliver) {
  const RowShape shape = data.rows.shape;
  const size_t size = shape.row_size();
  std::vector<std::string> batches(2 * shard_count);
  const auto flush = [&](size_t batch) {
    if (!batches[batch].empty()) deliver(batch / 2, static_cast<End>(batch % 2), batches[batch]);
    batches[batch].clear();
  };
  const auto route = [&](const char* row, End end) {
    const uint64_t key = read_id(row, end == End::subject ? 0 : 2, shape.width);
    const size_t batch = 2 * (data.owners.empty() ? 0 : data.owners[key]) + static_cast<size_t>(end);
    if (batches[batch].size() + size > workspace.block_size()) flush(batch);
    batches[batch].append(row, size);
  };
  data.rows.spool.for_each_block([&](std::string_view block) {
    for (size_t offset = 0; offset < block.size(); offset += size) {
      route(block.data() + offset, End::subject);
      route(block.data() + offset, End::object);
    }
  });
  for (size_t batch = 0; batch < batches.size(); ++batch) flush(batch);
  data.rows.spool.clear();
}

ShardRows empty_shard_rows(uint32_t shard, RowShape shape, Workspace& workspace) {
  return {shard, std::make_shared<SortedRows>(SortedRows{shape, Spool(workspace)}),
          std::make_shared<SortedRows>(SortedRows{shape, Spool(workspace)})};
}

void append_rows(ShardRows& shard, End end, std::string_view rows) {
  SortedRows& target = end == End::subject ? *shard.by_subject : *shard.by_object;
  target.spool.append_records(rows, target.shape.row_size());
}

FinishedStore finish_store(const EncodedData& data, std::vector<BuiltShard> shards, std::optional<BuiltShard> replica,
                           const BuildOptions& options, const Workspace& workspace) {
  announce_step(options, "writing the statistics");
  Manifest manifest{data.rows.shape.width, options.partitioner, data.triples, data.dictionary};
  manifest.shards.resize(options.shards);
  std::vector<ShardStatistics> statistics(options.shards);
  for (BuiltShard& shard : shards) {
    manifest.shards.at(shard.shard) = std::move(shard.layout);
    statistics.at(shard.shard) = std::move(shard.statistics);
  }
  manifest.replication = options.replication;
  manifest.copies = data.copies;
  if (replica) {
    manifest.replica = std::move(replica->layout);
    // The figures of all parts are added up, so any shard can bring those of the replica.
    std::ranges::move(replica->statistics.reachability, std::back_inserter(statistics.front().reachability));
  }
  std::vector<StoredPath> paths;
  paths.reserve(data.paths.size());
  for (const IndexedPath& path : data.paths) paths.push_back({path.text, path.graph.key()});
  manifest.statistics = write_statistics(statistics, data.nodes, std::move(paths), workspace);
  FinishedStore store{encode_manifest(manifest)};
  store.summary = {data.read, data.triples, term_count(data.dictionary),
                   store.manifest.size() + content_bytes(manifest)};
  return store;
}

Error load_error() {
  return current_error("the load ran out of memory; a lower --memory-limit makes it use the disk instead");
}

}  // namespace asterism::storage
