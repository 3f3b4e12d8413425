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

  /// Returns false if that passes a limit.
  bool relabel(const PatchLimits& limits);

  // These follow `relabel`.
  storage::DirectionArrays arrays() const;
  DirectionFigures figures(DirectionFigures before) const;
  uint64_t cyclic_vertices(uint64_t before) const;

 private:
  static constexpr uint32_t unaffected = UINT32_MAX;

  bool find_affected(const PatchLimits& limits);
  void number_the_unaffected();
  bool condense_affected(const PatchLimits& limits);
  void place_members();
  bool label_affected(const PatchLimits& limits);
  PackedVector packed_labels(uint64_t range_count) const;

  /// Takes an old number.
  bool stays(uint32_t component) const { return staying_before_[component + 1] != staying_before_[component]; }
  uint32_t staying_count() const { return staying_before_.back(); }
  ComponentRange renumbered(ComponentRange range) const {
    return {staying_before_[range.begin], staying_before_[range.end]};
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
  std::vector<uint32_t>
      staying_before_;      ///< For each old component and their end. It is the new number of one that stays.
  Condensation condensed_;  ///< Of the affected vertices alone.
  Digraph exits_;           ///< From each of its components to those that stay, by their old numbers.
  std::vector<uint32_t> label_offsets_{0};
  std::vector<ComponentRange> ranges_;
  // Of all components, by their new numbers.
  std::vector<uint32_t> member_offsets_{0};
  std::vector<uint64_t> members_;
};

}  // namespace asterism
