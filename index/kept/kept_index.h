#pragma once

#include <map>
#include <memory>

#include "index/paths/closure_graph.h"
#include "index/reach_figures.h"
#include "index/store/store.h"
#include "index/thread_team.h"

// A reachability index that is built in memory for a path or for graphs that the store has none for. It takes the same
// two steps as a stored one, and is then read like one.
namespace asterism {

struct KeptIndex {
  TermId id{};                             ///< From `first_kept_path` on. No other index of the store ever has it.
  std::string key;                         ///< Of its ClosureGraph.
  bool is_replicated = false;              ///< Then each rank has the whole of it, in the place of the replica's part.
  ReachFigures figures;                    ///< Summed over the shards that are known.
  std::map<uint32_t, std::string> shards;  ///< The parts that this process has.
  std::vector<std::shared_ptr<void>> upkeep;  ///< Whatever must end when the index does.
};

/// What the first step gives for one shard, and the second needs of all.
struct ShardSummary {
  uint32_t shard = 0;
  std::string boundary;
};

/// Whether the replica has all the graph's edges.
bool is_replicated(const ClosureGraph& graph, const Store& store);

/// The work of one process, for the shards that it has.
struct KeptIndexJob {
  const Store& store;
  const ClosureGraph& graph;
  std::vector<uint32_t> shards;  ///< For a graph of replicated properties, only the replica.
  const ThreadTeam& team;
  const StopSignal& stop;

  bool is_whole() const { return store.shard_count() == 1 || shards == std::vector{replica_number}; }
  /// About the most memory that either step needs.
  uint64_t working_bytes() const;
  std::vector<ShardSummary> summarize() const;
  KeptIndex build(TermId id, const std::vector<ShardSummary>& summaries) const;
};

}  // namespace asterism
