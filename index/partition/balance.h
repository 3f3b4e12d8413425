#pragma once

#include <cstdint>
#include <span>

#include "index/partition/weighted_graph.h"

namespace asterism::storage {

/// Moves vertices out of the parts that weigh over 1.15 times the mean, and says whether there was such a part.
bool balance_parts(std::span<const uint64_t> weights, uint32_t shards, std::span<uint8_t> parts);

/// Moves each vertex to the part that it is most heavily tied to, where that part stays under 1.1 times the mean.
/// Past the mean, the vertex must be light, and the tie twice that to its own part.
void refine_parts(const WeightedGraph& graph, uint32_t shards, std::span<uint8_t> parts);

}  // namespace asterism::storage
