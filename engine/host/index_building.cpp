#include "engine/host/index_building.h"

namespace asterism {
namespace {

constexpr const char* index_holder = "a reachability index";

}  // namespace

IndexBuilding::IndexBuilding(const Store& store, const IndexOrder& order, Placement placement, Resources& resources,
                             const StopSignal& stop)
    : order_(order),
      budget_(resources.memory),
      team_(order.in_background ? 1 : resources.workforce.threads, stop),
      job_{store, order.graph, order.is_replicated, {}, team_, stop} {
  for (uint32_t shard = 0; shard < placement.shards; ++shard) {
    if (placement.is_here(shard)) job_.shards.push_back(shard);
  }
}

std::vector<ShardSummary> IndexBuilding::summarize() const {
  if (job_.store.shard_count() == 1) return {};
  MemoryLease working(budget_, index_holder);
  working.grow(job_.working_bytes());
  return job_.summarize();
}

KeptIndex IndexBuilding::patch_or_build(const std::vector<ShardSummary>& summaries) const {
  MemoryLease working(budget_, index_holder);
  if (order_.stored) {
    working.grow(order_.stored->compound_edges * building_bytes_per_edge);
    if (std::optional<KeptIndex> patched = job_.patch(order_.id, *order_.stored)) return std::move(*patched);
    working.shrink(working.held());
  }
  working.grow(job_.working_bytes());
  return job_.build(order_.id, summaries);
}

KeptIndex IndexBuilding::build(const std::vector<ShardSummary>& summaries) const {
  KeptIndex index = patch_or_build(summaries);
  const auto held = std::make_shared<MemoryLease>(budget_, index_holder);
  held->grow(index.figures.bytes);
  index.upkeep.push_back(held);
  return index;
}

}  // namespace asterism
