#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "frontend/stop_signal.h"
#include "index/reachability/dag/condensation.h"
#include "index/reachability/dag/label_budget.h"
#include "index/views.h"

namespace asterism {

/// The arrays of a ReachView that do not depend on its members.
struct LabelledDag {
  std::vector<uint8_t> flags;
  std::vector<uint32_t> label_offsets;
  std::vector<ComponentRange> labels;
  std::vector<uint64_t> edge_offsets;  ///< Empty if every component has a label.
  std::vector<uint32_t> edges;

  /// Has no directory and no members.
  ReachView view() const;
};

/// Labels a condensation that is in post-order. `reserve` is told of the bytes that the ranges are about to take.
LabelledDag label_dag(const Condensation& graph, std::span<const uint32_t> subtree_begins, LabelBudget budget,
                      const StopSignal& stop, const std::function<void(uint64_t)>& reserve = {});

inline std::span<const ComponentRange> stored_label(const ReachView& graph, uint32_t component) {
  return {graph.labels + graph.label_offsets[component], graph.labels + graph.label_offsets[component + 1]};
}

inline bool label_contains(std::span<const ComponentRange> label, uint32_t component) {
  const auto range = std::ranges::upper_bound(label, component, {}, &ComponentRange::end);
  return range != label.end() && range->begin <= component;
}

}  // namespace asterism
