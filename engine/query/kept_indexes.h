#pragma once

#include <mutex>

#include "index/kept/extended_store.h"
#include "optimizer/optimizer.h"
#include "runtime/memory.h"

namespace asterism {

/// The reachability indexes that one edition of a store has built for its queries, and the decision to build another.
/// Safe to use from many threads.
class KeptIndexes {
 public:
  /// Indexes that were used longest ago give way once the budget is full.
  explicit KeptIndexes(MemoryBudget& budget) : budget_(budget) {}

  /// The snapshot with the indexes of this moment whose edges it has. They last as long as it does.
  std::shared_ptr<const Store> added_to(const std::shared_ptr<const Store>& snapshot);

  /// Notes that the plan is about to run. Returns those of its wishes that the caller is now to build, and to pass to
  /// `add`, `refuse` or `postpone`.
  std::vector<const IndexWish*> note_run(const QueryPlan& plan, const Store& snapshot);

  /// Notes how many terms the plan's searches have reached, which may be far more than was estimated.
  void note_searched(const QueryPlan& plan, uint64_t terms);

  /// It takes the place of an index of the same graph in another snapshot. `bytes` are those of the rank that has most
  /// of it.
  void add(KeptIndex index, const ClosureGraph& graph, const Store& snapshot, uint64_t bytes);
  /// For an index that does not fit. It is tried again only after many more searches.
  void refuse(const std::string& key);
  void postpone(const std::string& key);
  /// Returns whether there were any.
  bool drop_all();

 private:
  struct Demand {
    double searched = 0;  ///< In passes over the graph's edges.
    bool is_being_built = false;
    std::vector<uint64_t> versions;  ///< Of the edges. Only searches since they last changed count.
  };
  struct Held {
    Held(MemoryBudget& budget, const ClosureGraph& indexed, const Store& snapshot)
        : memory(budget, "a reachability index"), graph(indexed), versions(versions_of_edges(graph, snapshot)) {}

    MemoryLease memory;
    ClosureGraph graph;
    std::vector<uint64_t> versions;
  };

  // These need the mutex.
  bool serves(const KeptIndex& index, const Store& snapshot) const;
  void drop(KeptIndexList::iterator index);
  void hold_off(const std::string& key);

  MemoryBudget& budget_;
  std::mutex mutex_;
  // The last answer of `added_to`, so that queries on one snapshot get the same store. Null once the indexes change.
  const Store* last_snapshot_ = nullptr;
  std::shared_ptr<const Store> last_extended_;
  KeptIndexList indexes_;  ///< The one that was used longest ago first.
  std::map<TermId, Held> held_;
  std::map<std::string, Demand> demands_;
};

}  // namespace asterism
