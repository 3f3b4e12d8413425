#include "index/partition/balance.h"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

namespace asterism::storage {
namespace {

class PartLoads {
 public:
  PartLoads(std::span<const uint64_t> weights, uint32_t shards, std::span<uint8_t> parts)
      : weights_(weights), parts_(parts), loads_(shards) {
    for (size_t vertex = 0; vertex < weights.size(); ++vertex) loads_[parts[vertex]] += weights[vertex];
    total_ = std::accumulate(loads_.begin(), loads_.end(), uint64_t{0});
  }

  uint64_t percent_of_mean(uint64_t percent) const { return total_ * percent / 100 / loads_.size(); }
  uint64_t operator[](size_t part) const { return loads_[part]; }
  uint64_t heaviest_load() const { return std::ranges::max(loads_); }
  uint8_t lightest_part() const { return std::ranges::min_element(loads_) - loads_.begin(); }

  void move(size_t vertex, uint8_t part) {
    loads_[parts_[vertex]] -= weights_[vertex];
    loads_[part] += weights_[vertex];
    parts_[vertex] = part;
  }

 private:
  std::span<const uint64_t> weights_;
  std::span<uint8_t> parts_;
  std::vector<uint64_t> loads_;
  uint64_t total_;
};

/// If the heavy vertices alone overload a part, deals them out anew, the heaviest first.
void spread_heavy_vertices(std::span<const uint64_t> weights, std::span<const uint8_t> parts, uint32_t shards,
                           uint64_t light, uint64_t limit, PartLoads& loads) {
  std::vector<size_t> heavy;
  std::vector<uint64_t> heavy_loads(shards);
  for (size_t vertex = 0; vertex < weights.size(); ++vertex) {
    if (weights[vertex] <= light) continue;
    heavy.push_back(vertex);
    heavy_loads[parts[vertex]] += weights[vertex];
  }
  if (std::ranges::max(heavy_loads) <= limit) return;
  std::ranges::sort(heavy, {}, [&](size_t vertex) { return std::pair(~weights[vertex], vertex); });
  std::ranges::fill(heavy_loads, 0);
  for (const size_t vertex : heavy) {
    const auto lightest = std::ranges::min_element(heavy_loads);
    *lightest += weights[vertex];
    loads.move(vertex, lightest - heavy_loads.begin());
  }
}

}  // namespace

bool balance_parts(std::span<const uint64_t> weights, uint32_t shards, std::span<uint8_t> parts) {
  PartLoads loads(weights, shards, parts);
  const uint64_t limit = loads.percent_of_mean(115);
  if (loads.heaviest_load() <= limit) return false;
  // The lightest part is not over the mean, so it has room for any light vertex.
  const uint64_t light = loads.percent_of_mean(15);
  spread_heavy_vertices(weights, parts, shards, light, limit, loads);
  uint8_t target = loads.lightest_part();
  for (size_t vertex = 0; vertex < weights.size(); ++vertex) {
    if (weights[vertex] == 0 || weights[vertex] > light || loads[parts[vertex]] <= limit) continue;
    // Neighbours in the order of terms tend to belong together, so one part takes them until it is full.
    if (loads[target] + weights[vertex] > limit) target = loads.lightest_part();
    loads.move(vertex, target);
  }
  return true;
}

void refine_parts(const WeightedGraph& graph, uint32_t shards, std::span<uint8_t> parts) {
  constexpr int scans = 2;
  PartLoads loads(graph.weights, shards, parts);
  const uint64_t limit = loads.percent_of_mean(110);
  // A query waits for the largest shard, so a slight gain is not worth making that larger.
  const uint64_t even = loads.percent_of_mean(101);
  std::vector<uint64_t> ties(shards);
  for (int scan = 0; scan < scans; ++scan) {
    graph.for_each_vertex([&](uint32_t vertex, std::span<const WeightedArc> arcs) {
      for (const WeightedArc& arc : arcs) ties[parts[arc[1]]] += arc[2];
      uint8_t best = parts[vertex];
      const uint64_t own_tie = ties[best];
      const bool is_light = graph.weights[vertex] <= even / 1000 + 16;
      uint64_t best_tie = own_tie;
      for (const WeightedArc& arc : arcs) {
        const uint8_t part = parts[arc[1]];
        if (ties[part] > best_tie &&
            loads[part] + graph.weights[vertex] <= (is_light && ties[part] > 2 * own_tie ? limit : even)) {
          best = part;
          best_tie = ties[part];
        }
        ties[part] = 0;
      }
      loads.move(vertex, best);
    });
  }
}

}  // namespace asterism::storage
