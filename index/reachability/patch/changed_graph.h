#pragma once

#include <array>
#include <functional>
#include <vector>

#include "index/layered_runs.h"
#include "index/reach_view.h"

namespace asterism {

/// The edges of one property after some changes, beside the members of its index from before them. Safe to use from
/// many threads.
///
/// Each vertex has a slot: an old member's is its place in the directory, and those of the new ones follow.
class ChangedGraph {
 public:
  ChangedGraph(const RunsLayer& by_subject, const RunsLayer& by_object, IndexedGraph graph,
               const KeyDirectory& old_members);

  /// The vertices that may have gained or lost an edge which leads from them in that direction.
  const std::vector<uint64_t>& changed_tails(Direction direction) const { return tails_[side_of(direction)]; }
  /// Ascending. A vertex that has lost its last edge stays a member.
  const std::vector<uint64_t>& new_members() const { return new_members_; }
  /// The rows that were added, less those that were removed.
  int64_t edge_growth() const;

  uint64_t slot_count() const { return old_members_.key_count + new_members_.size(); }
  uint64_t slot_of(uint64_t id) const {
    const std::optional<uint64_t> slot = old_members_.find(id);
    return slot ? *slot : new_slot_of(id);
  }

  /// Calls `visit(begin, end)` so that all slots come in the order of their ids.
  void for_each_run_of_slots(const std::function<void(uint64_t, uint64_t)>& visit) const;
  /// Old and new, ascending.
  std::vector<uint64_t> members() const;

  /// Calls `visit` with the other end of each of the vertex's edges, once for each graph that has it.
  template <class Visit>
  void for_each_next(uint64_t id, Direction direction, const Visit& visit) const {
    const Runs& runs = layers_[side_of(direction)].runs_for(id);
    const std::optional<uint64_t> number = runs.directory.find(id);
    if (!number) return;
    for (uint64_t row = runs.offsets[*number], end = runs.offsets[*number + 1]; row < end; ++row) {
      if (graph_ == IndexedGraph::all_graphs || runs.columns[1][row] == 0) visit(runs.columns[0][row]);
    }
  }

 private:
  static size_t side_of(Direction direction) { return direction == Direction::forward ? 0 : 1; }
  uint64_t new_slot_of(uint64_t id) const;

  std::array<RunsLayer, 2> layers_;
  IndexedGraph graph_;
  KeyDirectory old_members_;
  std::array<std::vector<uint64_t>, 2> tails_;
  std::vector<uint64_t> new_members_;
};

}  // namespace asterism
