#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "index/reachability/compound/shard_interior.h"
#include "index/reachability/dag/digraph.h"

namespace asterism {

/// A graph in which a shard's boundaries reach each other exactly as they do through that shard.
///
/// Its vertices are numbered in this order: boundaries, forward sets, backward sets, anonymous vertices.
struct BoundarySummary {
  std::vector<uint64_t> boundaries;
  std::vector<Edge> edges;  ///< From its boundaries straight to any shard's.
  uint32_t forward_sets = 0;
  uint32_t backward_sets = 0;
  uint32_t anonymous = 0;
  std::vector<Arc> arcs;  ///< Those with a virtual end.
  /// In either direction, set s is this component plus s of the shard's interior view.
  uint32_t first_set_component = 0;
  std::string sketches;  ///< For each forward, then each backward set, the SizeSketch of the interior that it reaches.
};

BoundarySummary make_boundary_summary(ShardInterior interior, const StopSignal& stop);

}  // namespace asterism
