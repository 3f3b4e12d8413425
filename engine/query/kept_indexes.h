#pragma once

#include <list>
#include <mutex>

#include "engine/query/recently_used.h"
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

  /// Indexes of one graph in several snapshots get the same, so that a plan serves all of them. A plan for a
  /// replicated index is wrong for one in parts, and the other way round, so those two differ.
  TermId id_for(const std::string& key, bool is_replicated);
  /// Whether the snapshot has no index of that graph, no query is building one, and none was refused lately.
  bool is_missing(const IndexedClosure& closure, const Store& snapshot);

  /// `bytes` are those of the rank that has most of it.
  void add(KeptIndex index, const ClosureGraph& graph, const Store& snapshot, uint64_t bytes);
  /// Drops the indexes of that graph which were built for earlier snapshots, and do not serve this one.
  void drop_outdated(const std::string& key, const Store& snapshot);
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
    std::shared_ptr<const KeptIndex> index;
    std::unique_ptr<MemoryLease> memory;
    ClosureGraph graph;
    std::vector<uint64_t> versions;  ///< Of its edges.
    uint64_t store_version = 0;      ///< Of all triples of the snapshot that it was built for.

    bool serves(const Store& snapshot) const { return versions == versions_of_edges(graph, snapshot); }
  };
  using HeldList = std::list<Held>;

  static constexpr size_t most_noted_keys = 1024;

  // These need the mutex.
  bool has(const std::string& key, const Store& snapshot) const;
  /// The caller frees what is dropped after the mutex, as that may take long.
  void drop(HeldList::iterator held, HeldList& dropped);
  void hold_off(const std::string& key);

  MemoryBudget& budget_;
  std::mutex mutex_;
  // The last answer of `added_to`, so that queries on one snapshot get the same store. Null once the indexes change.
  const Store* last_snapshot_ = nullptr;
  std::shared_ptr<const Store> last_extended_;
  HeldList held_;  ///< The one that was used longest ago first.
  RecentlyUsed<TermId> ids_{most_noted_keys};
  uint64_t given_ids_ = 0;
  std::map<std::string, Demand> demands_;
};

}  // namespace asterism
