#include "index/reachability/dag/condensation.h"

#include <algorithm>

#include "index/reach_view.h"

namespace asterism {
namespace {

/// Tarjan's algorithm with its own stack. Components are numbered as they complete, so edges lead to lower numbers.
uint32_t find_components(const Digraph& graph, std::vector<uint32_t>& component_of, const StopSignal& stop) {
  struct Frame {
    uint64_t next_edge;
    uint32_t vertex;
    uint32_t lowest;
  };
  constexpr uint32_t unseen = 0;
  constexpr uint32_t complete = UINT32_MAX;
  std::vector<uint32_t> depth = filled_in_steps(graph.size(), unseen, stop);  // The position in `open`, from 1.
  std::vector<uint32_t> open;
  std::vector<Frame> frames;
  uint32_t count = 0;
  const auto enter = [&](uint32_t vertex) {
    push_in_steps(open, vertex, stop);
    depth[vertex] = static_cast<uint32_t>(open.size());
    push_in_steps(frames, {graph.offsets[vertex], vertex, depth[vertex]}, stop);
  };
  for (uint32_t root = 0; root < graph.size(); ++root) {
    if (depth[root] == unseen) enter(root);
    while (!frames.empty()) {
      stop.check();
      Frame& frame = frames.back();
      if (frame.next_edge < graph.offsets[frame.vertex + 1]) {
        const uint32_t target = graph.targets[frame.next_edge++];
        if (depth[target] == unseen) {
          enter(target);
        } else {
          frame.lowest = std::min(frame.lowest, depth[target]);
        }
        continue;
      }
      const Frame done = frame;
      frames.pop_back();
      if (done.lowest < depth[done.vertex]) {
        frames.back().lowest = std::min(frames.back().lowest, done.lowest);
        continue;
      }
      for (; open.size() >= done.lowest; open.pop_back()) {
        stop.check();
        component_of[open.back()] = count;
        depth[open.back()] = complete;
      }
      ++count;
    }
  }
  return count;
}

}  // namespace

Condensation condense(const Digraph& graph, const StopSignal& stop) {
  Condensation result;
  result.component_of = filled_in_steps<uint32_t>(graph.size(), 0, stop);
  const uint32_t count = find_components(graph, result.component_of, stop);
  result.flags.resize(count);
  result.dag = group_arcs(count, stop, [&](const auto& add) {
    for (uint32_t vertex = 0; vertex < graph.size(); ++vertex) {
      stop.check();
      const uint32_t from = result.component_of[vertex];
      for (const uint32_t target : graph[vertex]) {
        const uint32_t to = result.component_of[target];
        if (from == to) {
          result.flags[from] = component_is_cyclic;
        } else {
          add(from, to);
        }
      }
    }
  });
  sort_successors(result.dag, stop);
  return result;
}

Condensation reverse_condensation(const Condensation& forward, const StopSignal& stop) {
  const uint32_t count = forward.dag.size();
  Condensation result;
  result.component_of = forward.component_of;
  for (uint32_t& component : result.component_of) component = count - 1 - component;
  result.flags.assign(forward.flags.rbegin(), forward.flags.rend());
  result.dag = group_arcs(count, stop, [&](const auto& add) {
    for (uint32_t from = count; from-- > 0;) {
      for (const uint32_t to : forward.dag[from]) add(count - 1 - to, count - 1 - from);
    }
  });
  return result;
}

}  // namespace asterism
