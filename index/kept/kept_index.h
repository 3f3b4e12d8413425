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
  TermId id{};                                ///< From `first_kept_path` on. Only indexes with the same key share it.
  std::string key;                            ///< Of its ClosureGraph.
  bool is_replicated = false;                 ///< Then each rank has the whole of it, as a part of the replica.
  ReachFigures figures;                       ///< Summed over the shards that are known.
  std::map<uint32_t, std::string> shards;     ///< The parts that this process has.
  std::vector<std::shared_ptr<void>> upkeep;  ///< Whatever must end when the index does.
  uint64_t number_on_workers = 0;
};

/// What the first step gives for one shard, and the second needs of all.
struct ShardSummary {
  uint32_t shard = 0;
  std::string boundary;
};

/// Whether every rank should get the graph's whole index: if the replica has half of its edges, or a quarter are cut.
bool is_worth_replicating(const ClosureGraph& graph, const Store& store);

/// About how many edges the graph has.
uint64_t count_edges(const ClosureGraph& graph, const Store& store);

/// Whether the store's files have an index of the graph that its changes have left right.
bool has_stored_index(const ClosureGraph& graph, const Store& store);

/// Those of the graph's stored index, if a new one may be patched together from that.
std::optional<ReachFigures> figures_to_patch(const ClosureGraph& graph, const Store& store);

/// About the most memory that building an index needs.
inline constexpr uint64_t building_bytes_per_edge = 250;

/// The work of one process, for the shards that it has.
struct KeptIndexJob {
  const Store& store;
  const ClosureGraph& graph;
  bool is_replicated = false;  ///< A shard's summary is then all its edges.
  std::vector<uint32_t> shards;
  const ThreadTeam& team;
  const StopSignal& stop;

  /// About the most memory that either step needs.
  uint64_t working_bytes() const;
  /// A store with one shard needs no summaries.
  std::vector<ShardSummary> summarize() const;
  KeptIndex build(TermId id, const std::vector<ShardSummary>& summaries) const;
  /// In the place of both steps, with what `figures_to_patch` has given. Nothing if too much has changed.
  std::optional<KeptIndex> patch(TermId id, const ReachFigures& stored) const;
};

}  // namespace asterism
