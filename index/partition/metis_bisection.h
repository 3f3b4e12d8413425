#pragma once

#include <cstdint>
#include <vector>

#include "index/partition/weighted_graph.h"

namespace asterism::storage {

/// Each vertex's part, from METIS. The graph's vertices and arcs must be far fewer than 2^31.
///
/// METIS is asked for one bisection at a time: when its own recursion meets an empty half, it prints to standard
/// output.
std::vector<uint8_t> bisect_recursively(const WeightedGraph& graph, uint32_t shards, const StopSignal& stop);

}  // namespace asterism::storage
