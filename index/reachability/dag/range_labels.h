#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "frontend/stop_signal.h"
#include "index/layout/reach_layout.h"
#include "index/reachability/dag/condensation.h"
#include "index/reachability/dag/label_budget.h"

namespace asterism {

using storage::LabelledDag;

/// Labels a condensation that is in post-order. `reserve` is told of the bytes that the ranges are about to take.
LabelledDag label_dag(const Condensation& graph, std::span<const uint32_t> subtree_begins, LabelBudget budget,
                      const StopSignal& stop, const std::function<void(uint64_t)>& reserve = {});

}  // namespace asterism
