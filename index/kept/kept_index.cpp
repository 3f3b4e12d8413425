#include "index/kept/kept_index.h"

#include "frontend/bytes.h"
#include "index/reachability/compound/shard_interior.h"
#include "index/reachability/shard_edges.h"

namespace asterism {
namespace {

ShardTriples triples_of(const Store& store, uint32_t number) {
  const Shard& shard = store.shard(ShardId{number});
  const auto keyed_by = [](End end) { return end == End::subject ? Permutation::pso : Permutation::pos; };
  return {.shard = ShardId{number},
          .shard_count = store.shard_count(),
          .owners = store.dictionary().view().owners,
          .id_limit = store.dictionary().size() + 1,
          .of_property = [&shard, keyed_by](End end, TermId property) { return shard.runs(keyed_by(end), property); },
          .of_all = [&shard, keyed_by](End end) -> const PropertyRuns& { return shard.property_runs(keyed_by(end)); }};
}

std::string own_edges(ShardEdges local) {
  std::erase_if(local.edges, [&](Edge edge) { return !owns_vertex(local, edge.from); });
  return to_bytes(local.edges);
}

ShardEdges all_edges(std::span<const std::string_view> of_shards, const Store& store) {
  ShardEdges whole{.id_limit = vertex_stride(store.dictionary().size() + 1)};
  for (const std::string_view encoded : of_shards)
    std::ranges::copy(from_bytes<std::vector<Edge>>(encoded), std::back_inserter(whole.edges));
  return whole;
}

}  // namespace

bool is_worth_replicating(const ClosureGraph& graph, const Store& store) {
  uint64_t edges = 0;
  uint64_t replicated = 0;
  uint64_t cut = 0;
  for (const PathTransition& transition : graph.transitions) {
    if (transition.negated) return false;
    for (const TermId property : transition.properties) {
      const TripleCounts counts = store.statistics().counts(property);
      edges += counts.triples;
      replicated += store.has_copy(Copy::replicated, property) ? counts.triples : 0;
      cut += counts.cut;
    }
  }
  return store.has_shard(replica_shard) && (2 * replicated >= edges || 4 * cut >= edges);
}

uint64_t count_edges(const ClosureGraph& graph, const Store& store) {
  uint64_t edges = 0;
  for (const PathTransition& transition : graph.transitions) {
    if (transition.negated) {
      edges += store.statistics().totals().triples;
      continue;
    }
    for (const TermId property : transition.properties) edges += store.statistics().counts(property).triples;
  }
  return edges;
}

bool has_stored_index(const ClosureGraph& graph, const Store& store) {
  if (graph.graphs && *graph.graphs != std::vector{TermId::none}) return false;
  const std::string key = ClosureGraph{graph.transitions}.key();
  if (store.path_index(key)) return true;
  if (graph.transitions.empty() || graph.transitions.front().properties.empty()) return false;
  const TermId property = graph.transitions.front().properties.front();
  return key == ClosureGraph{{{.properties = {property}}}}.key() && !store.has_changed(property);
}

uint64_t KeptIndexJob::working_bytes() const {
  if (shards.empty()) return 0;
  uint64_t edges = 0;
  for (const uint32_t shard : shards) edges += count_matching_rows(graph, triples_of(store, shard));
  // Each compound graph may be as large as the whole graph, and each thread works on one.
  const uint64_t whole = edges * store.shard_count() / shards.size();
  return whole * (is_replicated ? 1 : std::min<uint64_t>(shards.size(), team.size())) * building_bytes_per_edge;
}

std::vector<ShardSummary> KeptIndexJob::summarize() const {
  if (store.shard_count() == 1) return {};
  std::vector<ShardSummary> summaries(shards.size());
  team.parallel_for(shards.size(), [&](size_t i) {
    ShardEdges local = shard_edges(graph, triples_of(store, shards[i]), stop);
    summaries[i] = {shards[i], is_replicated ? own_edges(std::move(local)) : summarize_boundary(local, stop)};
  });
  return summaries;
}

KeptIndex KeptIndexJob::build(TermId id, const std::vector<ShardSummary>& summaries) const {
  std::vector<std::string_view> boundaries(summaries.size());
  for (const ShardSummary& summary : summaries) boundaries.at(summary.shard) = summary.boundary;
  if (is_replicated) {
    BuiltPropertyIndex whole = build_property_index(all_edges(boundaries, store), {}, {}, stop, team.loop());
    KeptIndex index{id, graph.key(), true, whole.figures};
    index.shards[replica_number] = std::move(whole.bytes);
    return index;
  }
  std::vector<BuiltPropertyIndex> parts(shards.size());
  team.parallel_for(shards.size(), [&](size_t i) {
    parts[i] =
        build_property_index(shard_edges(graph, triples_of(store, shards[i]), stop), boundaries, {}, stop, team.loop());
  });
  KeptIndex index{id, graph.key()};
  for (size_t i = 0; i < shards.size(); ++i) {
    index.figures += parts[i].figures;
    index.shards[shards[i]] = std::move(parts[i].bytes);
  }
  return index;
}

}  // namespace asterism
