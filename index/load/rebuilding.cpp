#include "index/load/rebuilding.h"

#include <atomic>
#include <utility>

#include "index/inspection/inspect.h"
#include "index/thread_team.h"

namespace asterism {

BuildOptions options_to_rebuild(const storage::MappedStore& store, BuildOptions options) {
  const storage::Manifest& manifest = store.manifest().content;
  options.shards = store.shard_count();
  options.partitioner = manifest.partitioner;
  options.replication = manifest.replication;
  options.replace = true;
  const std::vector<std::string> added = std::exchange(options.index_paths, {});
  for (const storage::StoredPath& path : manifest.statistics.paths) options.index_paths.push_back(path.text);
  options.index_paths.insert(options.index_paths.end(), added.begin(), added.end());
  return options;
}

ReadSummary feed_from_store(const Store& store, const ReadOptions& options, StatementSink& sink) {
  const StopSignal never;
  const ThreadTeam team(options.threads, options.stop != nullptr ? *options.stop : never);
  std::atomic<uint64_t> statements{0};
  team.parallel_for(team.size(), [&](size_t lane) {
    uint64_t count = 0;
    const auto add = [&](const Statement& statement) {
      sink.add(static_cast<unsigned>(lane), statement);
      ++count;
    };
    dump_store(store, add, options.stop, {lane, team.size()});
    statements += count;
  });
  return {.statements = statements};
}

}  // namespace asterism
