#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "index/reachability/compound/size_sketch.h"
#include "index/reachability/dag/condensation.h"
#include "index/reachability/property_index.h"

namespace asterism {

/// The virtual vertex of another shard's equivalence set.
struct SetVertex {
  uint32_t vertex = 0;
  RemoteSet set;
  SizeSketch interior;  ///< What the set reaches on its shard.
};

/// What a compound graph has for one direction only.
struct CompoundEnds {
  std::vector<uint32_t> sources;  ///< The shard's own vertices that have an edge in this direction.
  std::vector<SetVertex> sets;
};

/// A shard's own edges joined with the other shards' summaries.
struct CompoundGraph {
  std::vector<uint64_t> members;  ///< The ids of the first vertices, ascending. The other vertices are virtual.
  uint64_t edge_count = 0;
  Condensation condensed;
  CompoundEnds forward;
  CompoundEnds backward;
};

CompoundGraph make_compound_graph(const ShardEdges& local, std::span<const std::string_view> summaries,
                                  const StopSignal& stop);

}  // namespace asterism
