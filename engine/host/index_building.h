#pragma once

#include "engine/host/resources.h"
#include "index/kept/kept_index.h"
#include "runtime/execution/placement.h"

namespace asterism {

/// One rank's part in building a kept index, on that many threads and within its memory limit.
class IndexBuilding {
 public:
  /// Keeps references to its arguments. Throws a limit error if the memory cannot be spared.
  IndexBuilding(const Store& store, const ClosureGraph& graph, bool is_replicated, Placement placement,
                Resources& resources, unsigned threads, const StopSignal& stop);

  std::vector<ShardSummary> summarize() const { return job_.summarize(); }
  /// The index counts against the limit for as long as it lives.
  KeptIndex build(TermId id, const std::vector<ShardSummary>& summaries);

 private:
  MemoryBudget& budget_;
  ThreadTeam team_;
  KeptIndexJob job_;
  MemoryLease working_;
};

}  // namespace asterism
