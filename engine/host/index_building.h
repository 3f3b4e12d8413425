#pragma once

#include "engine/host/resources.h"
#include "index/kept/kept_index.h"
#include "runtime/execution/placement.h"

namespace asterism {

/// What all ranks are told about an index that they are to build.
struct IndexOrder {
  TermId id{};
  ClosureGraph graph;
  bool is_replicated = false;
  bool in_background = false;          ///< It then takes one thread of each rank.
  std::optional<ReachFigures> stored;  ///< As `figures_to_patch` gives them. Workers have no statistics.
};

/// One rank's part in building a kept index, on its threads and within its memory limit. Each step throws a limit error
/// if its memory cannot be spared.
class IndexBuilding {
 public:
  /// Keeps references to its arguments.
  IndexBuilding(const Store& store, const IndexOrder& order, Placement placement, Resources& resources,
                const StopSignal& stop);

  std::vector<ShardSummary> summarize() const;
  /// The index counts against the limit for as long as it lives.
  KeptIndex build(const std::vector<ShardSummary>& summaries) const;

 private:
  KeptIndex patch_or_build(const std::vector<ShardSummary>& summaries) const;

  const IndexOrder& order_;
  MemoryBudget& budget_;
  ThreadTeam team_;
  KeptIndexJob job_;
};

}  // namespace asterism
