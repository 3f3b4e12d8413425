#include "index/reachability/compound/boundary_summary.h"

#include <optional>
#include <utility>

#include "index/reachability/compound/size_sketch.h"

namespace asterism {
namespace {

/// The search for pairs of sets may take this many steps for each arc that shipping the DAG would cost.
constexpr uint64_t pair_search_steps_per_arc = 32;

/// Forward sets, backward sets and the interior components on paths between them, numbered in that order.
struct Passages {
  uint32_t components = 0;
  std::vector<Arc> arcs;
};

Passages trim_interior(const ShardInterior& interior) {
  const Digraph& dag = interior.graph.dag;
  const Digraph& forward = interior.forward.components;
  const Digraph& backward = interior.backward.components;
  std::vector<uint8_t> entered(dag.size());
  for (const uint32_t component : forward.targets) entered[component] = 1;
  for (uint32_t component = dag.size(); component-- > 0;) {
    for (const uint32_t next : dag[component]) entered[next] |= entered[component];
  }
  std::vector<uint8_t> leaves(dag.size());
  for (const uint32_t component : backward.targets) leaves[component] = 1;

  Passages passages;
  std::vector<uint32_t> numbers(dag.size(), no_component);
  const auto join = [&](uint32_t from, uint32_t to) {
    if (from != no_component && to != no_component) passages.arcs.push_back({from, to});
  };
  const uint64_t sets = uint64_t{forward.size()} + backward.size();
  for (uint32_t component = 0; component < dag.size(); ++component) {
    for (const uint32_t next : dag[component]) leaves[component] |= leaves[next];
    if (entered[component] == 0 || leaves[component] == 0) continue;
    numbers[component] = checked_vertex_count(sets + passages.components++);
    for (const uint32_t next : dag[component]) join(numbers[component], numbers[next]);
  }
  for (uint32_t set = 0; set < forward.size(); ++set) {
    for (const uint32_t component : forward[set]) join(set, numbers[component]);
  }
  for (uint32_t set = 0; set < backward.size(); ++set) {
    for (const uint32_t component : backward[set]) join(numbers[component], forward.size() + set);
  }
  return passages;
}

/// An arc for each forward and backward set that a passage joins, unless they are larger than the passages.
std::optional<std::vector<Arc>> pair_sets(const Passages& passages, uint32_t forward_sets, uint32_t all_sets,
                                          const StopSignal& stop) {
  const Digraph graph = make_digraph(all_sets + passages.components, passages.arcs, stop);
  std::vector<uint32_t> seen_from(graph.size(), no_component);
  std::vector<uint32_t> stack;
  std::vector<Arc> pairs;
  uint64_t steps = 0;
  for (uint32_t set = 0; set < forward_sets; ++set) {
    for (stack.push_back(set); !stack.empty();) {
      stop.check();
      const auto successors = graph[stack.back()];
      stack.pop_back();
      steps += successors.size();
      for (const uint32_t next : successors) {
        if (std::exchange(seen_from[next], set) == set) continue;
        if (next < all_sets) {
          pairs.push_back({set, next});
        } else {
          stack.push_back(next);
        }
      }
    }
    if (pairs.size() > passages.arcs.size() || steps > pair_search_steps_per_arc * passages.arcs.size()) return {};
  }
  return pairs;
}

void append_sketches(const ShardInterior& interior, Direction direction, std::string& out, const StopSignal& stop) {
  const Digraph& sets = (direction == Direction::forward ? interior.forward : interior.backward).components;
  if (sets.size() == 0) return;
  const Digraph& dag = interior.graph.dag;
  std::vector<SizeSketch> reached(dag.size());
  for (size_t vertex = 0; vertex < interior.vertices.size(); ++vertex) {
    stop.check();
    reached[interior.graph.component_of[vertex]].add(interior.vertices[vertex]);
  }
  if (direction == Direction::forward) {
    for (uint32_t component = 0; component < dag.size(); ++component) {
      stop.check();
      for (const uint32_t next : dag[component]) reached[component].merge(reached[next]);
    }
  } else {
    for (uint32_t component = dag.size(); component-- > 0;) {
      stop.check();
      for (const uint32_t next : dag[component]) reached[next].merge(reached[component]);
    }
  }
  for (uint32_t set = 0; set < sets.size(); ++set) {
    SizeSketch sketch;
    for (const uint32_t component : sets[set]) sketch.merge(reached[component]);
    out.append(reinterpret_cast<const char*>(&sketch), sizeof sketch);
  }
}

}  // namespace

BoundarySummary make_boundary_summary(ShardInterior interior, const StopSignal& stop) {
  BoundarySummary summary;
  summary.forward_sets = interior.forward.components.size();
  summary.backward_sets = interior.backward.components.size();
  summary.first_set_component = interior.graph.dag.size();
  append_sketches(interior, Direction::forward, summary.sketches, stop);
  append_sketches(interior, Direction::backward, summary.sketches, stop);

  Passages passages = trim_interior(interior);
  const auto first_set = static_cast<uint32_t>(interior.boundaries.size());
  checked_vertex_count(uint64_t{first_set} + summary.forward_sets + summary.backward_sets + passages.components);
  if (auto pairs = pair_sets(passages, summary.forward_sets, summary.forward_sets + summary.backward_sets, stop)) {
    passages = {0, std::move(*pairs)};
  }
  summary.anonymous = passages.components;
  for (const Arc arc : passages.arcs) summary.arcs.push_back({first_set + arc.from, first_set + arc.to});
  for (uint32_t boundary = 0; boundary < first_set; ++boundary) {
    if (const uint32_t set = interior.forward.set_of[boundary]; set != no_component) {
      summary.arcs.push_back({boundary, first_set + set});
    }
    if (const uint32_t set = interior.backward.set_of[boundary]; set != no_component) {
      summary.arcs.push_back({first_set + summary.forward_sets + set, boundary});
    }
  }
  summary.boundaries = std::move(interior.boundaries);
  summary.edges = std::move(interior.boundary_edges);
  return summary;
}

}  // namespace asterism
