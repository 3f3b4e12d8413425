#include "index/partition/coarsening.h"

#include <algorithm>
#include <numeric>

namespace asterism::storage {
namespace {

/// Clusters are named by the vertex that they began as.
class LabelPropagation {
 public:
  LabelPropagation(const WeightedGraph& graph, uint64_t weight_limit)
      : graph_(graph), labels_(graph.size()), loads_(graph.weights), ties_(graph.size()) {
    std::iota(labels_.begin(), labels_.end(), 0);
    // A cluster that grew freely in one scan would swallow its weakly tied neighbours.
    constexpr uint64_t growth = 16;
    const uint64_t total = std::accumulate(loads_.begin(), loads_.end(), uint64_t{0});
    limit_ = std::min(weight_limit, growth * (total / graph.size() + 1));
  }

  std::vector<uint32_t> run() {
    graph_.for_each_vertex([&](uint32_t vertex, std::span<const WeightedArc> arcs) {
      const uint32_t label = arcs.empty() ? pack_alone(vertex) : best_label(vertex, arcs);
      loads_[labels_[vertex]] -= graph_.weights[vertex];
      loads_[label] += graph_.weights[vertex];
      labels_[vertex] = label;
    });
    return std::move(labels_);
  }

 private:
  bool fits(uint32_t vertex, uint32_t label) const { return loads_[label] + graph_.weights[vertex] <= limit_; }

  uint32_t pack_alone(uint32_t vertex) {
    if (pack_ == UINT32_MAX || !fits(vertex, pack_)) pack_ = vertex;
    return pack_;
  }

  uint32_t best_label(uint32_t vertex, std::span<const WeightedArc> arcs) {
    for (const WeightedArc& arc : arcs) ties_[labels_[arc[1]]] += static_cast<float>(arc[2]);
    const uint32_t own = labels_[vertex];
    // Where its real ties lead to full clusters, a vertex waits for a later level and does not follow a stray edge.
    float strongest = 0;
    for (const WeightedArc& arc : arcs) strongest = std::max(strongest, ties_[labels_[arc[1]]]);
    uint32_t best = own;
    float best_tie = std::max(ties_[own], strongest / 2);
    for (const WeightedArc& arc : arcs) {
      const uint32_t label = labels_[arc[1]];
      if (ties_[label] > best_tie && fits(vertex, label)) {
        best = label;
        best_tie = ties_[label];
      }
      ties_[label] = 0;
    }
    return best;
  }

  const WeightedGraph& graph_;
  std::vector<uint32_t> labels_;
  std::vector<uint64_t> loads_;
  std::vector<float> ties_;
  uint64_t limit_;
  uint32_t pack_ = UINT32_MAX;  ///< Takes the vertices without edges.
};

}  // namespace

Clustering cluster_vertices(const WeightedGraph& graph, uint64_t weight_limit) {
  Clustering clusters{LabelPropagation(graph, weight_limit).run()};
  std::vector<uint32_t> numbers(graph.size(), UINT32_MAX);
  for (uint32_t& cluster : clusters.cluster_of) {
    if (numbers[cluster] == UINT32_MAX) numbers[cluster] = clusters.count++;
    cluster = numbers[cluster];
  }
  clusters.stalled = clusters.count > graph.size() / 10 * 9;
  if (clusters.stalled) {
    for (uint32_t& cluster : clusters.cluster_of) cluster /= 2;
    clusters.count = (clusters.count + 1) / 2;
  }
  return clusters;
}

WeightedGraph contract(const WeightedGraph& graph, const Clustering& clusters, Workspace& workspace) {
  std::vector<uint64_t> weights(clusters.count);
  for (size_t vertex = 0; vertex < graph.size(); ++vertex) {
    weights[clusters.cluster_of[vertex]] += graph.weights[vertex];
  }
  RowSorter<WeightedArc> arcs(workspace, graph.arc_count());
  graph.arcs.for_each<WeightedArc>([&](const WeightedArc& arc) {
    const uint32_t from = clusters.cluster_of[arc[0]];
    const uint32_t to = clusters.cluster_of[arc[1]];
    if (from != to) arcs.push({from, to, arc[2]});
  });
  return {std::move(weights), merge_arcs(arcs, workspace)};
}

}  // namespace asterism::storage
