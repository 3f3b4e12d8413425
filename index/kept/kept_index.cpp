#include "index/kept/kept_index.h"

#include "frontend/bytes.h"
#include "index/reachability/compound/shard_interior.h"
#include "index/reachability/patched_index.h"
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

/// Nothing unless the store can have an index of those graphs.
std::optional<IndexedGraph> stored_graphs_of(const ClosureGraph& graph) {
  if (!graph.graphs) return IndexedGraph::all_graphs;
  return *graph.graphs == std::vector{TermId::none} ? std::optional(IndexedGraph::default_graph) : std::nullopt;
}

/// The property whose triples are the graph's edges, if it is that simple.
std::optional<TermId> sole_property_of(const ClosureGraph& graph) {
  if (graph.transitions.size() != 1) return std::nullopt;
  const PathTransition& step = graph.transitions.front();
  const bool is_link = step.from == 0 && step.to == 0 && step.direction == Direction::forward && !step.negated;
  return is_link && step.properties.size() == 1 ? std::optional(step.properties.front()) : std::nullopt;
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
  if (!stored_graphs_of(graph)) return false;
  const std::optional<TermId> property = sole_property_of(graph);
  return (property && !store.has_changed(*property)) || store.path_index(ClosureGraph{graph.transitions}.key());
}

std::optional<ReachFigures> figures_to_patch(const ClosureGraph& graph, const Store& store) {
  const std::optional<TermId> property = sole_property_of(graph);
  const std::optional<IndexedGraph> graphs = stored_graphs_of(graph);
  if (store.shard_count() > 1 || !property || !graphs) return std::nullopt;
  return store.as_built().statistics().reachability(*property, *graphs);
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

std::optional<KeptIndex> KeptIndexJob::patch(TermId id, const ReachFigures& stored) const {
  const std::optional<TermId> property = sole_property_of(graph);
  const std::optional<IndexedGraph> graphs = stored_graphs_of(graph);
  if (!property || !graphs) return std::nullopt;
  const auto labels = [&](Direction direction) {
    return store.as_built().reachability(ShardId{}, *property, *graphs, direction).compound;
  };
  const OutdatedIndex outdated{.forward = labels(Direction::forward),
                               .backward = labels(Direction::backward),
                               .figures = stored,
                               .graph = *graphs,
                               .by_subject = store.layers({ShardId{}, Permutation::pso, *property}),
                               .by_object = store.layers({ShardId{}, Permutation::pos, *property})};
  std::optional<BuiltPropertyIndex> patched = patch_property_index(outdated, stop, team.loop());
  if (!patched) return std::nullopt;
  KeptIndex index{id, graph.key(), false, patched->figures};
  index.shards[0] = std::move(patched->bytes);
  return index;
}

}  // namespace asterism
