#pragma once

#include <array>

#include "runtime/paths/path_cursor.h"

namespace asterism::paths {

/// One thread's searches for one `SERVICE path:`. It searches no further than the rows that are asked for need, and a
/// search from the same end as the last one goes on from what that has found.
class ShortestPaths : public PathsView {
 public:
  /// The arguments outlive it.
  ShortestPaths(const PathSearchSpec& spec, const Store& store, ShardId shard, const EdgeList* edges, TermTable& terms,
                MemoryBudget& budget, const StopSignal& stop);

  void start(Value graph, Value subject, Value object);
  /// Returns how many rows it has put in the view, which is 0 after the last.
  uint64_t next();

 private:
  using Given = PathSearchSpec::Given;

  /// The one that starts at the end which is given, unless both are.
  LevelSearch& only_search() { return spec_.given == Given::subject ? forward_ : backward_; }
  /// Goes on to the next level of that search. Returns false if there is none.
  bool enter_next_level();
  size_t pairs_of_one_end();
  size_t pair_of_both_ends();
  size_t paths_and_edges();
  /// Puts the cursor on the next path. A further level is searched only if `may_search` is set.
  bool enter_next_path(bool may_search);
  void describe_edge(PathRow& row, uint64_t index);
  uint64_t rows_for_each_path(uint64_t length) const { return spec_.counts_edges ? std::max<uint64_t>(length, 1) : 1; }
  Value integer(uint64_t number);
  Value id_of_path();

  const PathSearchSpec& spec_;
  TermTable& terms_;
  MemoryLease memory_;
  EdgeReader edges_;
  LevelSearch forward_;
  LevelSearch backward_;
  PairSearch pair_;
  PathCursor cursor_;
  traversal::Vector<Value> integers_;
  std::array<Value, 2> booleans_;
  std::array<PathRow, 128> block_;

  // How far the rows of the current search have come.
  uint64_t level_ = 0;
  uint32_t position_ = 0;  ///< The next vertex, or the next meeting of a pair.
  bool has_path_ = false;  ///< Whether the cursor is on one.
  uint64_t rows_of_path_ = 0;
  uint64_t next_row_of_path_ = 0;
  PathRow path_row_{};  ///< What all rows of that path have in common.
};

}  // namespace asterism::paths
