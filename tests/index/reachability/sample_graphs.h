#pragma once

#include <algorithm>
#include <cstdint>
#include <random>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "index/layout/reach_layout.h"
#include "index/reachability/property_index.h"

// Graphs over the ids from 1, their plain closure, and their indexes.
namespace asterism::sample_graphs {

inline std::vector<Edge> random_graph(std::mt19937& random, uint64_t vertices, uint64_t edges, bool acyclic) {
  std::set<std::pair<uint64_t, uint64_t>> pairs;
  const uint64_t spread = random() % 2 == 0 ? vertices : 5;
  for (uint64_t edge = 0; edge < edges; ++edge) {
    const uint64_t from = random() % vertices;
    const uint64_t to = (from + vertices + random() % spread - 1) % vertices;
    if (!acyclic || from < to) pairs.emplace(from + 1, to + 1);
  }
  std::vector<Edge> result;
  result.reserve(pairs.size());
  for (const auto& [from, to] : pairs) result.push_back({from, to});
  std::shuffle(result.begin(), result.end(), random);
  return result;
}

inline std::vector<Edge> grid(uint64_t side) {
  std::vector<Edge> edges;
  for (uint64_t vertex = 1; vertex <= side * side; ++vertex) {
    if (vertex % side != 0) edges.push_back({vertex, vertex + 1});
    if (vertex + side <= side * side) edges.push_back({vertex, vertex + side});
  }
  return edges;
}

/// For each id up to `vertices`, the ascending ids that it reaches over one or more edges.
inline std::vector<std::vector<uint64_t>> closure(const std::vector<Edge>& edges, uint64_t vertices,
                                                  Direction direction) {
  std::vector<std::vector<uint64_t>> next(vertices + 1);
  for (Edge edge : edges) {
    if (direction == Direction::backward) std::swap(edge.from, edge.to);
    next[edge.from].push_back(edge.to);
  }
  std::vector<std::vector<uint64_t>> result(vertices + 1);
  for (uint64_t source = 1; source <= vertices; ++source) {
    std::vector<uint8_t> seen(vertices + 1);
    std::vector<uint64_t> queue{source};
    for (size_t position = 0; position < queue.size(); ++position) {
      for (const uint64_t target : next[queue[position]]) {
        if (std::exchange(seen[target], 1) == 0) queue.push_back(target);
      }
    }
    for (uint64_t target = 1; target <= vertices; ++target) {
      if (seen[target] != 0) result[source].push_back(target);
    }
  }
  return result;
}

struct ShardedIndex {
  std::vector<std::string> summaries;
  std::vector<BuiltPropertyIndex> shards;
  ReachFigures figures;

  PropertyIndex open(uint32_t shard, Direction direction) const {
    return storage::open_property_index(shards[shard].bytes, direction, {.sharded = shards.size() > 1});
  }
};

inline ShardedIndex build(const std::vector<Edge>& edges, LabelBudget budget = {}, uint32_t shard_count = 1,
                          const std::vector<uint8_t>& owners = {}) {
  ShardedIndex index;
  std::vector<ShardEdges> locals;
  for (uint32_t shard = 0; shard < shard_count; ++shard) {
    ShardEdges local{ShardId{shard}, shard_count, shard_count == 1 ? nullptr : owners.data()};
    for (const Edge edge : edges) {
      if (shard_count == 1 || owners[edge.from] == shard || owners[edge.to] == shard) local.edges.push_back(edge);
    }
    index.summaries.push_back(summarize_boundary(local));
    // The second step must not rely on the order that the first one saw.
    std::ranges::reverse(local.edges);
    locals.push_back(std::move(local));
  }
  const std::vector<std::string_view> summaries(index.summaries.begin(), index.summaries.end());
  for (const ShardEdges& local : locals) {
    index.shards.push_back(build_property_index(local, summaries, budget));
    index.figures += index.shards.back().figures;
  }
  return index;
}

}  // namespace asterism::sample_graphs
