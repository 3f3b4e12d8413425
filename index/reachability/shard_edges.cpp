#include "index/reachability/shard_edges.h"

#include <algorithm>

#include "index/large_arrays.h"

namespace asterism {
namespace {

std::vector<Runs> matching_runs(const PathTransition& transition, End keyed_by, const ShardTriples& triples) {
  std::vector<Runs> found;
  if (!transition.negated) {
    for (const TermId property : transition.properties) found.push_back(triples.of_property(keyed_by, property));
    return found;
  }
  const PropertyRuns& all = triples.of_all(keyed_by);
  for (uint64_t i = 0; i < all.directory.key_count; ++i) {
    if (!std::ranges::binary_search(transition.properties, TermId{all.directory.keys[i]})) found.push_back(all.runs[i]);
  }
  return found;
}

/// Calls `visit(key, value)` once for each pair that one of the graphs has.
template <class Visit>
void for_each_pair(const Runs& runs, const std::optional<std::vector<TermId>>& graphs, const StopSignal& stop,
                   const Visit& visit) {
  for (uint64_t number = 0, row = runs.offsets[0]; number < runs.directory.key_count; ++number) {
    const uint64_t key = runs.directory.keys[number];
    uint64_t last = 0;
    for (const uint64_t end = runs.offsets[number + 1]; row < end; ++row) {
      stop.check();
      if (graphs && !std::ranges::binary_search(*graphs, TermId{runs.columns[1][row]})) continue;
      const uint64_t value = runs.columns[0][row];
      if (std::exchange(last, value) != value) visit(key, value);
    }
  }
}

}  // namespace

uint64_t count_matching_rows(const ClosureGraph& graph, const ShardTriples& triples) {
  uint64_t rows = 0;
  for (const PathTransition& transition : graph.transitions) {
    for (const Runs& runs : matching_runs(transition, End::subject, triples)) rows += runs.row_count();
  }
  return rows;
}

ShardEdges shard_edges(const ClosureGraph& graph, const ShardTriples& triples, const StopSignal& stop) {
  ShardEdges local{triples.shard, triples.shard_count, triples.owners, {}, vertex_stride(triples.id_limit)};
  // Pages that stay untouched cost nothing.
  reserve_in_steps(local.edges, count_matching_rows(graph, triples), stop);
  for (const PathTransition& transition : graph.transitions) {
    const auto add = [&](uint64_t subject, uint64_t object) {
      if (transition.direction == Direction::backward) std::swap(subject, object);
      push_in_steps(local.edges, {subject + transition.from * local.id_limit, object + transition.to * local.id_limit},
                    stop);
    };
    for (const Runs& runs : matching_runs(transition, End::subject, triples))
      for_each_pair(runs, graph.graphs, stop, add);
    if (triples.shard_count == 1) continue;
    for (const Runs& runs : matching_runs(transition, End::object, triples)) {
      for_each_pair(runs, graph.graphs, stop, [&](uint64_t object, uint64_t subject) {
        if (ShardId{triples.owners[subject]} != triples.shard) add(subject, object);
      });
    }
  }
  return local;
}

}  // namespace asterism
