#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "index/large_arrays.h"

namespace asterism {

/// An edge between vertices that are numbered from 0.
struct Arc {
  uint32_t from = 0;
  uint32_t to = 0;
};

/// Each vertex's successors.
struct Digraph {
  std::vector<uint64_t> offsets{0};
  std::vector<uint32_t> targets;

  uint32_t size() const { return static_cast<uint32_t>(offsets.size() - 1); }
  std::span<const uint32_t> operator[](uint32_t vertex) const {
    return {targets.data() + offsets[vertex], targets.data() + offsets[vertex + 1]};
  }
  /// Adds a vertex whose successors are the targets appended since the last one.
  void finish_vertex() { offsets.push_back(targets.size()); }
};

/// Throws a limit error unless that many vertices can be numbered in 32 bits.
uint32_t checked_vertex_count(uint64_t count);

/// `for_each_arc(add)` is called twice, and calls `add(from, to)` for the same arcs each time. Successors keep their
/// order.
template <class ForEachArc>
Digraph group_arcs(uint32_t vertex_count, const StopSignal& stop, const ForEachArc& for_each_arc) {
  Digraph graph;
  graph.offsets = filled_in_steps<uint64_t>(uint64_t{vertex_count} + 2, 0, stop);
  for_each_arc([&](uint64_t from, uint32_t) {
    stop.check();
    ++graph.offsets[from + 2];
  });
  for (uint64_t next = 2; next < graph.offsets.size(); ++next) graph.offsets[next] += graph.offsets[next - 1];
  graph.targets = filled_in_steps<uint32_t>(graph.offsets.back(), 0, stop);
  for_each_arc([&](uint64_t from, uint32_t to) {
    stop.check();
    graph.targets[graph.offsets[from + 1]++] = to;
  });
  graph.offsets.pop_back();
  return graph;
}

Digraph make_digraph(uint32_t vertex_count, std::span<const Arc> arcs, const StopSignal& stop);

/// Sorts each vertex's successors and drops repeated ones.
void sort_successors(Digraph& graph, const StopSignal& stop);

}  // namespace asterism
