#pragma once

#include <mutex>

#include "index/kept/extended_store.h"
#include "optimizer/optimizer.h"
#include "runtime/memory.h"

namespace asterism {

/// The reachability indexes that one database has built for its queries, and the decision to build another.
/// Safe to use from many threads.
class KeptIndexes {
 public:
  /// Indexes that were used longest ago give way once the budget is full.
  KeptIndexes(std::shared_ptr<const Store> store, MemoryBudget& budget)
      : base_(store), budget_(budget), current_(std::move(store)) {}

  /// The store with the indexes of this moment, which last as long as it does.
  std::shared_ptr<const Store> snapshot() const;

  /// Notes that the plan is about to run. Returns those of its wishes that the caller is now to build, and to pass to
  /// `add`, `refuse` or `postpone`.
  std::vector<const IndexWish*> note_run(const QueryPlan& plan);

  /// Notes how many terms the plan's searches have reached, which may be far more than was estimated.
  void note_searched(const QueryPlan& plan, uint64_t terms);

  /// `bytes` are those of the rank that has most of it.
  void add(KeptIndex index, uint64_t bytes);
  /// For an index that does not fit. It is tried again only after many more searches.
  void refuse(const std::string& key);
  void postpone(const std::string& key);
  /// Returns whether there were any.
  bool drop_all();

 private:
  struct Demand {
    double searched = 0;  ///< In passes over the graph's edges.
    bool is_being_built = false;
  };

  // These need the mutex.
  void drop_oldest();
  void publish() { current_ = with_kept_indexes(base_, indexes_); }

  const std::shared_ptr<const Store> base_;
  MemoryBudget& budget_;
  mutable std::mutex mutex_;
  std::shared_ptr<const Store> current_;
  KeptIndexList indexes_;  ///< The one that was used longest ago first.
  std::map<TermId, MemoryLease> leases_;
  std::map<std::string, Demand> demands_;
};

}  // namespace asterism
