#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "index/load/shards/shard_job.h"

namespace asterism::storage {

struct PropertyUse {
  uint64_t property = 0;
  uint64_t triples = 0;
  bool in_named_graphs = false;
  /// Whether one of its objects is also one of its subjects, so that it needs a reachability index.
  bool chains_in_default_graph = false;
  bool chains_in_all_graphs = false;
};

/// What all shards must agree on about each property.
class PropertySurvey {
 public:
  void add(const ShardSides& sides, const SideStatistics& subjects, const StopSignal& stop);
  /// Over the shards of all ranks, ascending.
  std::vector<PropertyUse> exchange(const AllGather& all_gather);

 private:
  void merge(const PropertyUse& use);
  std::vector<PropertyUse> take();

  std::map<uint64_t, PropertyUse> uses_;
};

std::vector<uint64_t> most_frequent(std::vector<PropertyUse> properties, size_t limit);

}  // namespace asterism::storage
