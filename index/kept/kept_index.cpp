#include "index/kept/kept_index.h"

#include "index/reachability/shard_edges.h"

namespace asterism {
namespace {

ShardTriples triples_of(const Store& store, uint32_t number) {
  const Shard& shard = store.shard(ShardId{number});
  const auto keyed_by = [](End end) { return end == End::subject ? Permutation::pso : Permutation::pos; };
  return {.shard = ShardId{number},
          .shard_count = number == replica_number ? 1 : store.shard_count(),
          .owners = store.dictionary().view().owners,
          .id_limit = store.dictionary().size() + 1,
          .of_property = [&shard, keyed_by](End end, TermId property) { return shard.runs(keyed_by(end), property); },
          .of_all = [&shard, keyed_by](End end) -> const PropertyRuns& { return shard.property_runs(keyed_by(end)); }};
}

}  // namespace

bool is_replicated(const ClosureGraph& graph, const Store& store) {
  return graph.has_only([&](TermId property) { return store.has_copy(Copy::replicated, property); });
}

uint64_t KeptIndexJob::working_bytes() const {
  constexpr uint64_t bytes_per_edge = 250;
  if (shards.empty()) return 0;
  uint64_t edges = 0;
  for (const uint32_t shard : shards) edges += count_matching_rows(graph, triples_of(store, shard));
  // Each compound graph may be as large as the whole graph, and each thread works on one.
  const uint64_t whole = is_whole() ? edges : edges * store.shard_count() / shards.size();
  return whole * std::min<uint64_t>(shards.size(), team.size()) * bytes_per_edge;
}

std::vector<ShardSummary> KeptIndexJob::summarize() const {
  if (is_whole()) return {};
  std::vector<ShardSummary> summaries(shards.size());
  team.parallel_for(shards.size(), [&](size_t i) {
    summaries[i] = {shards[i], summarize_boundary(shard_edges(graph, triples_of(store, shards[i]), stop), stop)};
  });
  return summaries;
}

KeptIndex KeptIndexJob::build(TermId id, const std::vector<ShardSummary>& summaries) const {
  std::vector<std::string_view> boundaries(summaries.size());
  for (const ShardSummary& summary : summaries) boundaries.at(summary.shard) = summary.boundary;
  std::vector<BuiltPropertyIndex> parts(shards.size());
  team.parallel_for(shards.size(), [&](size_t i) {
    parts[i] =
        build_property_index(shard_edges(graph, triples_of(store, shards[i]), stop), boundaries, {}, stop, team.loop());
  });
  KeptIndex index{id, graph.key(), is_replicated(graph, store)};
  for (size_t i = 0; i < shards.size(); ++i) {
    index.figures += parts[i].figures;
    index.shards[shards[i]] = std::move(parts[i].bytes);
  }
  return index;
}

}  // namespace asterism
