#include "index/reachability/dag/digraph.h"

#include <algorithm>

#include "frontend/error.h"

namespace asterism {

uint32_t checked_vertex_count(uint64_t count) {
  if (count > 4'000'000'000) {
    throw Error(ErrorKind::limit, "a reachability index cannot hold more than 4,000,000,000 vertices on one shard");
  }
  return static_cast<uint32_t>(count);
}

Digraph make_digraph(uint32_t vertex_count, std::span<const Arc> arcs, const StopSignal& stop) {
  return group_arcs(vertex_count, stop, [&](const auto& add) {
    for (const Arc arc : arcs) add(arc.from, arc.to);
  });
}

void sort_successors(Digraph& graph, const StopSignal& stop) {
  uint32_t* const targets = graph.targets.data();
  uint64_t kept = 0;
  for (uint32_t vertex = 0; vertex < graph.size(); ++vertex) {
    stop.check();
    uint32_t* const begin = targets + graph.offsets[vertex];
    uint32_t* const end = targets + graph.offsets[vertex + 1];
    if (!std::is_sorted(begin, end)) {
      std::sort(begin, end, [&](uint32_t left, uint32_t right) {
        stop.check();
        return left < right;
      });
    }
    graph.offsets[vertex] = kept;
    for (const uint32_t target : std::span(begin, std::unique(begin, end))) targets[kept++] = target;
  }
  graph.offsets.back() = kept;
  graph.targets.resize(kept);
}

}  // namespace asterism
