#pragma once

#include <cstdint>
#include <vector>

#include "index/reachability/dag/condensation.h"
#include "index/reachability/property_index.h"

namespace asterism {

/// Boundaries grouped by the interior components next to them: their successors (forward) or predecessors (backward).
/// Sets are numbered by their lowest boundary, so the numbers do not depend on the order of the edges.
struct EquivalenceSets {
  std::vector<uint32_t> set_of;  ///< For each boundary; `no_component` if it has no such neighbour.
  Digraph components;            ///< For each set, ascending.
};

/// The ends of the edges that start on a shard, split into boundaries and the interior.
struct ShardInterior {
  std::vector<uint64_t> boundaries;  ///< Ascending. Some are of other shards.
  std::vector<uint64_t> vertices;    ///< The interior, ascending.
  Condensation graph;                ///< Of the edges among `vertices`.
  EquivalenceSets forward;
  EquivalenceSets backward;
  std::vector<Edge> boundary_edges;  ///< From a boundary of this shard to any boundary.
  uint64_t cut_edges = 0;
  uint64_t in_boundaries = 0;   ///< The shard's own boundaries.
  uint64_t out_boundaries = 0;  ///< Its vertices from which a cut edge starts.
};

inline bool owns_vertex(const ShardEdges& local, uint64_t vertex) {
  if (local.shard_count == 1) return true;
  return ShardId{local.owners[vertex < local.id_limit ? vertex : vertex % local.id_limit]} == local.shard;
}

/// Of ascending vertices, those that are terms and not places inside a path.
inline std::span<const uint64_t> terms_among(const ShardEdges& local, std::span<const uint64_t> vertices) {
  return {vertices.begin(), std::ranges::lower_bound(vertices, local.id_limit)};
}

ShardInterior find_interior(const ShardEdges& local, const StopSignal& stop);

}  // namespace asterism
