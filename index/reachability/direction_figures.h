#pragma once

#include "index/reachability/compound/compound_graph.h"
#include "index/reachability/dag/range_labels.h"
#include "index/reachability/property_index.h"

namespace asterism {

/// One direction of a compound graph, ready to be stored.
struct LabelledCompound {
  const Condensation& graph;
  const CompoundEnds& ends;
  LabelledDag dag;
  Digraph members;  ///< Of each component, as vertices.
  Digraph sets;     ///< Of each component, as positions in `ends.sets`.
};

/// All figures but `sets`. Stored labels are counted exactly; traversals and other shards' interiors are sampled.
DirectionFigures measure_direction(const LabelledCompound& compound, const StopSignal& stop);

}  // namespace asterism
