#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "frontend/parallel_loop.h"
#include "frontend/stop_signal.h"
#include "index/layout/reach_layout.h"
#include "index/reachability/dag/condensation.h"
#include "index/reachability/dag/label_budget.h"

namespace asterism {

using storage::LabelledDag;

inline void in_parallel_if_given(const ParallelLoop& loop, size_t count, const std::function<void(size_t)>& body) {
  if (loop) return loop(count, body);
  for (size_t i = 0; i < count; ++i) body(i);
}

struct LabellingMeans {
  const StopSignal& stop;
  ParallelLoop in_parallel;               ///< May be empty.
  std::function<void(uint64_t)> reserve;  ///< Is told of the bytes that the ranges are about to take. May be empty.
};

/// Labels a condensation that is in post-order.
LabelledDag label_dag(const Condensation& graph, std::span<const uint32_t> subtree_begins, LabelBudget budget,
                      const LabellingMeans& means);

}  // namespace asterism
