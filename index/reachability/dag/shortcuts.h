#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "frontend/stop_signal.h"
#include "index/reach_view.h"
#include "index/reachability/dag/digraph.h"

namespace asterism {

/// Says that a component reaches exactly the components from `begin` up to itself, and what the exits reach.
/// A traversal then takes one step for the whole run. Without a shortcut, `begin` is `no_component`.
struct Shortcut {
  static constexpr uint32_t max_exits = 6;

  uint32_t begin = no_component;
  uint32_t exit_count = 0;
  std::array<uint32_t, max_exits> exit_slots{};

  /// Ascending, and all below `begin`.
  std::span<const uint32_t> exits() const { return {exit_slots.data(), exit_count}; }
};

std::vector<Shortcut> find_shortcuts(const Digraph& dag, std::span<const uint32_t> subtree_begins,
                                     const StopSignal& stop);

/// In a ReachView, a shortcut's `begin` and exits precede the component's other edges. They are transitive edges, so
/// the DAG means the same to a reader that knows nothing of them. The flags' top bits hold their number.
inline constexpr int shortcut_length_shift = 5;

/// What a traversal does at a component without a label.
struct TraversalStep {
  uint32_t begin = 0;              ///< Everything from here up to the component is reached.
  std::span<const uint32_t> next;  ///< Where to go on.
};

inline TraversalStep traversal_step(const ReachView& graph, uint32_t component) {
  const uint32_t* const edges = graph.edges + graph.edge_offsets[component];
  const uint32_t length = graph.flags[component] >> shortcut_length_shift;
  if (length != 0) return {edges[0], {edges + 1, edges + length}};
  return {component, {edges, graph.edges + graph.edge_offsets[component + 1]}};
}

}  // namespace asterism
