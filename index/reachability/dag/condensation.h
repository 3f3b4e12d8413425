#pragma once

#include <cstdint>
#include <vector>

#include "frontend/stop_signal.h"
#include "index/reachability/dag/digraph.h"

namespace asterism {

/// A graph's strongly connected components.
struct Condensation {
  std::vector<uint32_t> component_of;  ///< For each vertex.
  std::vector<uint8_t> flags;          ///< ComponentFlags.
  Digraph dag;                         ///< Successors are ascending, distinct and lower than their component.
};

Condensation condense(const Digraph& graph, const StopSignal& stop);

/// The condensation of the graph with every edge turned around. Component c becomes `size - 1 - c`.
Condensation reverse_condensation(const Condensation& forward, const StopSignal& stop);

}  // namespace asterism
