#pragma once

#include <cstdint>

#include "index/partition/partition.h"
#include "index/partition/weighted_graph.h"

namespace asterism::storage {

/// The graph that is partitioned. It has no literals, no `rdf:type` edges and no edges of hubs.
///
/// An edge weighs less the more subjects share its property and object, since it then says less about where its
/// subject belongs. It weighs much more if its property forms paths, since cutting it enlarges the compound graphs.
struct TermGraph {
  WeightedGraph graph;
  /// Where there are more ids than 32 bits can number, neighbouring ones share a vertex.
  unsigned shift = 0;

  uint64_t vertex_of(uint64_t id) const { return id >> shift; }
};

TermGraph make_term_graph(const PartitionInput& input, Workspace& workspace);

}  // namespace asterism::storage
