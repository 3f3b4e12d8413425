#include "index/partition/partition.h"

#include <algorithm>

#include "index/partition/balance.h"
#include "index/partition/levels.h"
#include "index/partition/stray_edges.h"
#include "index/partition/term_graph.h"
#include "index/spill/page_array.h"

namespace asterism::storage {
namespace {

std::vector<uint8_t> hash_partition(const PartitionInput& input, uint32_t shards) {
  std::vector<uint8_t> owners(input.terms + 1);
  for (uint64_t id = 1; id <= input.terms; ++id) owners[id] = mix_ids(id, 0) % shards;
  std::vector<uint64_t> weights;
  input.rows.for_each_triple([&](uint64_t subject, uint64_t, uint64_t) {
    if (subject >= weights.size()) weights.resize(subject + 1);
    ++weights[subject];
  });
  balance_parts(weights, shards, std::span(owners).first(weights.size()));
  return owners;
}

/// Puts each object that is not placed with one of its subjects, chosen by hash so that no shard gets all the hubs.
void place_with_subjects(const PartitionInput& input, const std::vector<bool>& placed, std::vector<uint8_t>& owners) {
  const PageArray<uint32_t> best_draws(owners.size());
  input.rows.for_each_triple([&](uint64_t subject, uint64_t, uint64_t object) {
    if (placed[object]) return;
    const auto draw = static_cast<uint32_t>(mix_ids(subject, object));
    if (draw < best_draws[object]) return;
    best_draws[object] = draw;
    owners[object] = owners[subject];
  });
}

/// Deals out the objects that are not placed and have very many triples, so that the triples by object are even too.
void spread_hubs(const PartitionInput& input, const std::vector<bool>& placed, uint32_t shards,
                 std::vector<uint8_t>& owners) {
  const PageArray<uint32_t> fan_in(owners.size());
  input.rows.for_each_triple(
      [&](uint64_t, uint64_t, uint64_t object) { fan_in[object] += fan_in[object] != UINT32_MAX ? 1 : 0; });
  const uint64_t smallest_hub = std::max<uint64_t>(1024, input.rows.count() / shards / 64);
  std::vector<uint64_t> hubs;
  std::vector<uint64_t> loads(shards);
  for (uint64_t id = 1; id < owners.size(); ++id) {
    if (!placed[id] && fan_in[id] >= smallest_hub) {
      hubs.push_back(id);
    } else {
      loads[owners[id]] += fan_in[id];
    }
  }
  std::ranges::sort(hubs, {}, [&](uint64_t id) { return std::pair(~fan_in[id], id); });
  for (const uint64_t hub : hubs) {
    const auto lightest = std::ranges::min_element(loads);
    *lightest += fan_in[hub];
    owners[hub] = lightest - loads.begin();
  }
}

std::vector<uint8_t> metis_partition(const PartitionInput& input, uint32_t shards, Workspace& workspace) {
  std::vector<uint8_t> owners(input.terms + 1);
  std::vector<bool> placed(owners.size());
  {
    const TermGraph terms = make_term_graph(input, workspace);
    const WeightedGraph& graph = terms.graph;
    std::vector<uint8_t> parts = partition_by_levels(graph, shards, workspace);
    if (balance_parts(graph.weights, shards, parts)) refine_parts(graph, shards, parts);
    std::vector<bool> linked(graph.size());
    graph.arcs.for_each<WeightedArc>([&](const WeightedArc& arc) { linked[arc[0]] = true; });
    for (uint64_t id = 1; id <= input.terms && terms.vertex_of(id) < graph.size(); ++id) {
      const uint64_t vertex = terms.vertex_of(id);
      owners[id] = parts[vertex];
      placed[id] = linked[vertex] || graph.weights[vertex] != 0;
    }
  }
  place_with_subjects(input, placed, owners);
  spread_hubs(input, placed, shards, owners);
  mend_stray_edges(input, shards, owners);
  return owners;
}

}  // namespace

std::vector<uint8_t> partition_terms(const PartitionInput& input, Partitioner partitioner, uint32_t shards,
                                     Workspace& workspace) {
  return partitioner == Partitioner::hash ? hash_partition(input, shards) : metis_partition(input, shards, workspace);
}

}  // namespace asterism::storage
