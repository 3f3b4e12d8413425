#include "index/load/compaction.h"

#include "index/store/inspect.h"
#include "index/store/mapped_store.h"
#include "index/thread_team.h"

namespace asterism {
namespace {

ReadSummary feed_from_store(const Store& store, const ReadOptions& options, StatementSink& sink) {
  for (const auto& [name, iri] : store.prefixes()) sink.add_prefix(name, iri);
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

}  // namespace

Rebuilding plan_rebuilding(const std::filesystem::path& folder, BuildOptions options) {
  const auto store = storage::MappedStore::open_mapped(folder);
  const storage::Manifest& manifest = store->manifest().content;
  for (uint32_t shard = 0; shard < store->shard_count(); ++shard) store->shard(ShardId{shard});
  options.shards = store->shard_count();
  options.partitioner = manifest.partitioner;
  options.replication = manifest.replication;
  options.replace = true;
  const std::vector<std::string> added = std::exchange(options.index_paths, {});
  for (const storage::StoredPath& path : manifest.statistics.paths) options.index_paths.push_back(path.text);
  options.index_paths.insert(options.index_paths.end(), added.begin(), added.end());

  const StatementFeed feed = [folder, store, read = options.read](StatementSink& sink) {
    // The load holds the name by now, so no other can come between this check and the exchange.
    if (Store::open(folder)->fingerprint() != store->fingerprint())
      throw Error(ErrorKind::io, folder.string() + " was replaced while it was about to be compacted");
    // Damage must not be copied into files whose checksums are right.
    std::ignore = verify_store(folder, read.stop);
    return feed_from_store(*store, read, sink);
  };
  return {feed, std::move(options)};
}

}  // namespace asterism
