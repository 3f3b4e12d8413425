#include "engine/host/index_building.h"

namespace asterism {
namespace {

constexpr const char* index_holder = "a reachability index";

}  // namespace

IndexBuilding::IndexBuilding(const Store& store, const ClosureGraph& graph, bool is_replicated, Placement placement,
                             Resources& resources, unsigned threads, const StopSignal& stop)
    : budget_(resources.memory),
      team_(threads, stop),
      job_{store, graph, is_replicated, {}, team_, stop},
      working_(budget_, index_holder) {
  for (uint32_t shard = 0; shard < placement.shards; ++shard) {
    if (placement.is_here(shard)) job_.shards.push_back(shard);
  }
  working_.grow(job_.working_bytes());
}

KeptIndex IndexBuilding::build(TermId id, const std::vector<ShardSummary>& summaries) {
  KeptIndex index = job_.build(id, summaries);
  working_.shrink(working_.held());
  const auto held = std::make_shared<MemoryLease>(budget_, index_holder);
  held->grow(index.figures.bytes);
  index.upkeep.push_back(held);
  return index;
}

}  // namespace asterism
