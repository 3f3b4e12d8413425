#pragma once

#include <cstdint>
#include <vector>

#include "index/partition/weighted_graph.h"

namespace asterism::storage {

/// Coarsens the graph until METIS can take it, and refines the parts on the way back.
std::vector<uint8_t> partition_by_levels(const WeightedGraph& graph, uint32_t shards, Workspace& workspace);

}  // namespace asterism::storage
