#include "index/partition/levels.h"

#include <algorithm>
#include <numeric>

#include "index/partition/balance.h"
#include "index/partition/coarsening.h"
#include "index/partition/metis_bisection.h"

namespace asterism::storage {
namespace {

using Parts = std::vector<uint8_t>;

/// METIS takes about a second for a graph of this size, and cannot be interrupted.
constexpr size_t metis_vertex_limit = 300'000;
constexpr uint64_t metis_arc_limit = 2'000'000;

uint64_t cut_weight(const WeightedGraph& graph, const Parts& parts) {
  uint64_t cut = 0;
  graph.arcs.for_each<WeightedArc>([&](const WeightedArc& arc) { cut += parts[arc[0]] != parts[arc[1]] ? arc[2] : 0; });
  return cut;
}

struct Levels {
  bool is_small(const WeightedGraph& graph) const { return graph.size() <= size_t{128} * shards; }

  Parts refined(const WeightedGraph& graph, Parts parts) const {
    refine_parts(graph, shards, parts);
    return parts;
  }

  Parts through_clusters(const WeightedGraph& graph, Parts (Levels::*partition)(const WeightedGraph&) const) const {
    const Clustering clusters = cluster_vertices(graph, cluster_limit);
    const Levels next{shards, workspace, clusters.stalled ? 2 * cluster_limit : cluster_limit};
    const Parts coarse = (next.*partition)(contract(graph, clusters, workspace));
    Parts parts(graph.size());
    for (size_t vertex = 0; vertex < graph.size(); ++vertex) parts[vertex] = coarse[clusters.cluster_of[vertex]];
    return refined(graph, std::move(parts));
  }

  Parts by_metis(const WeightedGraph& graph) const {
    return refined(graph, bisect_recursively(graph, shards, workspace.stop()));
  }

  Parts by_communities(const WeightedGraph& graph) const {
    if (is_small(graph)) return by_metis(graph);
    return through_clusters(graph, &Levels::by_communities);
  }

  Parts best(const WeightedGraph& graph) const {
    if (graph.size() > metis_vertex_limit || graph.arc_count() > metis_arc_limit) {
      return through_clusters(graph, &Levels::best);
    }
    Parts parts = by_metis(graph);
    if (is_small(graph)) return parts;
    // METIS coarsens by pairs, which suits meshes but tears stars apart.
    Parts other = by_communities(graph);
    return cut_weight(graph, other) < cut_weight(graph, parts) ? other : parts;
  }

  uint32_t shards;
  Workspace& workspace;
  uint64_t cluster_limit;
};

}  // namespace

std::vector<uint8_t> partition_by_levels(const WeightedGraph& graph, uint32_t shards, Workspace& workspace) {
  const uint64_t total = std::accumulate(graph.weights.begin(), graph.weights.end(), uint64_t{0});
  return Levels{shards, workspace, total / shards / 32 + 1}.best(graph);
}

}  // namespace asterism::storage
