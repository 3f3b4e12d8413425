#pragma once

#include <optional>

#include "index/reach_figures.h"
#include "index/reachability/dag/range_labels.h"
#include "index/reachability/dag/range_union.h"
#include "index/reachability/patch/changed_graph.h"

namespace asterism {

/// What a patch may take. Past that, a new index is quicker to make or is smaller.
struct PatchLimits {
  uint64_t affected_vertices = 0;
  uint64_t affected_edges = 0;
  uint64_t new_ranges = 0;
};

/// One direction of an index, made from that of the graph before its changes.
///
/// A vertex is *affected* if it reaches a changed tail. All others reach only their like, and the same ones as before,
/// so their components and labels stay. The affected components are taken out of the numbering, and their vertices are
/// condensed anew and numbered after all others. So edges still lead to lower numbers.
class DirectionPatch {
 public:
  /// Keeps references to the graph and the signal. Every old component has a label.
  DirectionPatch(const ChangedGraph& graph, Direction direction, const ReachView& before, const StopSignal& stop)
      : graph_(graph), direction_(direction), before_(before), stop_(stop) {}

  // The two steps. Each returns false if it passes a limit, and the first is far quicker.
  bool find_affected(const PatchLimits& limits);
  bool relabel(const PatchLimits& limits);

  // These follow `relabel`.
  storage::DirectionArrays arrays() const;
  DirectionFigures figures(DirectionFigures before) const;
  uint64_t cyclic_vertices(uint64_t before) const;

 private:
  static constexpr uint32_t unaffected = UINT32_MAX;

  void number_the_unaffected();
  bool condense_affected(const PatchLimits& limits);
  void place_members();
  bool label_affected(const PatchLimits& limits);
  PackedVector packed_labels(uint64_t range_count) const;

  uint32_t staying_count() const { return staying_before_.back(); }
  ComponentRange renumbered(ComponentRange range) const {
    return {staying_before_[range.begin], staying_before_[range.end]};
  }
  /// Calls `visit` with each longest range of old components that stay.
  template <class Visit>
  void for_each_staying_range(const Visit& visit) const {
    uint32_t begin = 0;
    for (const uint32_t component : leaving_) {
      visit(ComponentRange{begin, component});
      begin = component + 1;
    }
    visit(ComponentRange{begin, static_cast<uint32_t>(before_.component_count)});
  }
  /// Takes a number in `condensed_`.
  std::span<const ComponentRange> new_label(uint32_t component) const {
    return {ranges_.data() + label_offsets_[component], ranges_.data() + label_offsets_[component + 1]};
  }

  const ChangedGraph& graph_;
  const Direction direction_;
  const ReachView before_;
  const StopSignal& stop_;

  std::vector<uint64_t> affected_;       ///< Their ids, ascending.
  std::vector<uint32_t> place_of_slot_;  ///< In `affected_`, or `unaffected`.
  std::vector<uint32_t> leaving_;        ///< The old components that are affected, ascending.
  /// For each old component and for their end, how many of those before it stay. That is its new number, if it stays.
  std::vector<uint32_t> staying_before_;
  Condensation condensed_;  ///< Of the affected vertices alone.
  Digraph exits_;           ///< From each of its components to those that stay, by their old numbers.
  std::vector<uint32_t> label_offsets_{0};
  std::vector<ComponentRange> ranges_;
  // Of all components, by their new numbers.
  std::vector<uint32_t> member_offsets_;
  std::vector<uint64_t> members_;
};

}  // namespace asterism
