#include "index/reachability/dag/post_order.h"

#include <algorithm>
#include <utility>

#include <cmath>
#include <optional>
#include "index/reach_view.h"

namespace asterism {
namespace {

/// The spanning forest that the DFS tries to follow, with the roots as children of an extra, last vertex.
///
/// A component costs no range of its own in the labels of its tree ancestors, so it goes under the predecessor that
/// has most ancestors, for which the number of paths stands in. Subtrees that hold much-reached components come
/// first, so that the DFS seldom meets a component before its chosen parent does.
template <class Count>
std::optional<Digraph> preferred_forest(const Digraph& dag, const StopSignal& stop) {
  const uint32_t count = dag.size();
  std::vector<uint32_t> parent = filled_in_steps(count, count, stop);
  std::vector<Count> paths = filled_in_steps<Count>(count, 1, stop);
  for (uint32_t from = count; from-- > 0;) {
    stop.check();
    const Count own = paths[from];
    if (std::is_same_v<Count, double> && std::isinf(own)) return std::nullopt;
    for (const uint32_t to : dag[from]) {
      paths[to] += own;
      if (parent[to] == count || own >= paths[parent[to]]) parent[to] = from;
    }
  }
  for (uint32_t child = 0; child < count; ++child) {
    stop.check();
    if (parent[child] != count) paths[parent[child]] = std::max(paths[parent[child]], paths[child]);
  }
  Digraph forest = group_arcs(count + 1, stop, [&](const auto& add) {
    for (uint32_t child = 0; child < count; ++child) add(parent[child], child);
  });
  const auto comes_first = [&](uint32_t left, uint32_t right) {
    stop.check();
    return paths[left] != paths[right] ? paths[left] > paths[right] : left < right;
  };
  for (uint32_t vertex = 0; vertex <= count; ++vertex) {
    uint32_t* const begin = forest.targets.data() + forest.offsets[vertex];
    uint32_t* const end = forest.targets.data() + forest.offsets[vertex + 1];
    if (!std::is_sorted(begin, end, comes_first)) std::sort(begin, end, comes_first);
  }
  return forest;
}

/// Path counts grow exponentially. The wide type is slow, and if even that overflows, ties make the choice arbitrary.
Digraph preferred_forest(const Digraph& dag, const StopSignal& stop) {
  std::optional<Digraph> forest = preferred_forest<double>(dag, stop);
  if (!forest) forest = preferred_forest<long double>(dag, stop);
  return std::move(*forest);
}

struct PostOrder {
  std::vector<uint32_t> number;
  std::vector<uint32_t> subtree_begins;  ///< By new number.
};

PostOrder search_depth_first(const Digraph& dag, const Digraph& forest, const StopSignal& stop) {
  struct Frame {
    uint64_t step;  ///< Counts through the chosen children, then through all successors.
    uint32_t component;
    uint32_t begin;
  };
  PostOrder order{filled_in_steps(dag.size(), no_component, stop), filled_in_steps<uint32_t>(dag.size(), 0, stop)};
  std::vector<Frame> frames;
  uint32_t next = 0;
  for (const uint32_t root : forest[dag.size()]) {
    frames.push_back({0, root, next});
    while (!frames.empty()) {
      stop.check();
      Frame& frame = frames.back();
      const auto children = forest[frame.component];
      const auto successors = dag[frame.component];
      uint32_t unseen = no_component;
      for (; unseen == no_component && frame.step < children.size() + successors.size(); ++frame.step) {
        const uint32_t target =
            frame.step < children.size() ? children[frame.step] : successors[frame.step - children.size()];
        if (order.number[target] == no_component) unseen = target;
      }
      if (unseen != no_component) {
        push_in_steps(frames, {0, unseen, next}, stop);
        continue;
      }
      order.subtree_begins[next] = frame.begin;
      order.number[frame.component] = next++;
      frames.pop_back();
    }
  }
  return order;
}

}  // namespace

std::vector<uint32_t> number_in_post_order(Condensation& graph, const StopSignal& stop) {
  const uint32_t count = graph.dag.size();
  PostOrder order = search_depth_first(graph.dag, preferred_forest(graph.dag, stop), stop);
  for (uint32_t& component : graph.component_of) {
    stop.check();
    component = order.number[component];
  }
  std::vector<uint8_t> flags(count);
  for (uint32_t component = 0; component < count; ++component) {
    stop.check();
    flags[order.number[component]] = graph.flags[component];
  }
  graph.flags = std::move(flags);
  // Turning the edges around twice leaves the successors ascending, and is quicker than sorting them.
  const Digraph reversed = group_arcs(count, stop, [&](const auto& add) {
    for (uint32_t from = 0; from < count; ++from) {
      for (const uint32_t to : graph.dag[from]) add(order.number[to], order.number[from]);
    }
  });
  graph.dag = group_arcs(count, stop, [&](const auto& add) {
    for (uint32_t to = 0; to < count; ++to) {
      for (const uint32_t from : reversed[to]) add(from, to);
    }
  });
  return std::move(order.subtree_begins);
}

}  // namespace asterism
