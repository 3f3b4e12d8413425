#pragma once

#include <cstdint>
#include <vector>

#include "index/partition/weighted_graph.h"

namespace asterism::storage {

struct Clustering {
  std::vector<uint32_t> cluster_of;
  uint32_t count = 0;
  /// Whether the edges gave too few clusters to merge, so that neighbours in the numbering were paired.
  bool stalled = false;
};

/// One scan, in which each vertex joins the cluster that it is most heavily tied to, if that stays within the weight
/// limit. There are at most nine tenths as many clusters as vertices.
Clustering cluster_vertices(const WeightedGraph& graph, uint64_t weight_limit);

WeightedGraph contract(const WeightedGraph& graph, const Clustering& clusters, Workspace& workspace);

}  // namespace asterism::storage
