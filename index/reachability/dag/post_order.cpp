#include "index/reachability/dag/post_order.h"

#include <algorithm>
#include <utility>

#include "index/reach_view.h"

namespace asterism {
namespace {

/// The spanning forest that the DFS tries to follow, with the roots as children of an extra, last vertex.
///
/// A component costs no range of its own in the labels of its tree ancestors, so it goes under the predecessor that
/// has most ancestors, for which the number of paths stands in. Subtrees that hold much-reached components come
/// first, so that the DFS seldom meets a component before its chosen parent does.
Digraph preferred_forest(const Digraph& dag, const StopSignal& stop) {
  const uint32_t count = dag.size();
  std::vector<uint32_t> parent = filled_in_steps(count, count, stop);
  // Path counts grow exponentially. If even this type overflows, the ties only make the choice arbitrary.
  std::vector<long double> paths = filled_in_steps<long double>(count, 1, stop);
  for (uint32_t from = count; from-- > 0;) {
    stop.check();
    for (const uint32_t to : dag[from]) {
      paths[to] += paths[from];
      if (parent[to] == count || paths[from] >= paths[parent[to]]) parent[to] = from;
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
      if (frame.step == children.size() + successors.size()) {
        order.subtree_begins[next] = frame.begin;
        order.number[frame.component] = next++;
        frames.pop_back();
        continue;
      }
      const uint64_t step = frame.step++;
      const uint32_t target = step < children.size() ? children[step] : successors[step - children.size()];
      if (order.number[target] == no_component) push_in_steps(frames, {0, target, next}, stop);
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
  graph.dag = group_arcs(count, stop, [&](const auto& add) {
    for (uint32_t from = 0; from < count; ++from) {
      for (const uint32_t to : graph.dag[from]) add(order.number[from], order.number[to]);
    }
  });
  sort_successors(graph.dag, stop);
  return std::move(order.subtree_begins);
}

}  // namespace asterism
