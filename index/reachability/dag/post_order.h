#pragma once

#include <cstdint>
#include <vector>

#include "frontend/stop_signal.h"
#include "index/reachability/dag/condensation.h"

namespace asterism {

/// Renumbers the components in the post-order of a DFS that is steered so that labels have few ranges.
/// Returns the lowest number in each component's subtree: it reaches everything from there up to itself.
std::vector<uint32_t> number_in_post_order(Condensation& graph, const StopSignal& stop);

}  // namespace asterism
