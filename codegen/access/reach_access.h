#pragma once

#include <functional>
#include <optional>
#include <string>

#include "codegen/access/join_table.h"

namespace asterism::codegen {

/// A ReachView, read at the place where this is constructed.
struct ReachGraph {
  ReachGraph(Reg view, const WalkShape& shape);

  /// `no_component` for a value that is no member.
  Reg component_of(Reg value) const;

  Reg address;
  Directory directory;
  Reg component_count;
  PackedReader flags, components, label_offsets, labels, member_offsets, members;
};

/// Where a walk starts.
struct WalkStart {
  Reg source;
  Reg component;            ///< In the compound graph, or `no_component`.
  std::optional<Reg> sets;  ///< Where rows are shipped: the row's word route::Reach::sets.
};

/// Emits walks over the labels of one reachability index.
///
/// Every walk is over ranges of components. They are a label of the compound graph; or what some equivalence sets reach
/// in the interior graph; or, for a source that only matches itself, one range of one made-up component.
class ReachAccess {
 public:
  /// Without an index it reads the one that the pipeline's input has built.
  ReachAccess(PipelineBuilder& pipeline, std::optional<StoredIndex> index, bool reflexive, std::string name);

  const ReachGraph& compound() const { return compound_; }
  const ReachGraph& interior() const;

  /// As the pipeline's source: the members of the compound graph, but for most of those that reach nothing.
  void scan_sources(const std::function<void(Reg id, Reg component)>& visit);
  void for_each_target(const WalkStart& start, const std::function<void(Reg)>& visit);
  Reg count_targets(const WalkStart& start);
  /// `target_component` is in the compound graph, and is computed only where needed.
  Reg reaches(const WalkStart& start, Reg target, const std::function<Reg()>& target_component);

  // A table of targets has one key for each component of either graph, and one for each id outside them.
  Reg interior_key(Reg component) const { return compound_.component_count + component; }
  Reg outside_key(Reg value) const;
  void for_each_key_range(const WalkStart& start, const std::function<void(Reg begin, Reg end)>& visit);

 private:
  struct Ranges {
    PackedReader bounds;
    Reg count;
    Reg limit;  ///< No range goes past it.
    PackedReader member_offsets, members;
    Reg first_key;
    Reg is_self;

    /// Where the members of these components are.
    RowRange members_of(Reg begin, Reg end) const {
      const Reg first = member_offsets[begin];
      return {first, first + count_of(begin, end)};
    }
    Reg count_of(Reg begin, Reg end) const { return select(is_self, 1, member_offsets.difference(begin, end)); }
  };

  Reg limit_of(Reg component) const;
  Reg found_count() const { return walk_.word_at(offsetof(WalkView, found_count)); }
  Reg found_bound_bytes() const { return walk_.word_at(offsetof(WalkView, found_bound_bytes)); }
  Reg interior_address() const {
    return walk_.advanced(offsetof(WalkView, index) + offsetof(PropertyIndex, interior), 1);
  }
  Reg traverse_sets(Reg token) const;
  /// Jumps to `done` if the walk has none.
  Ranges ranges_of(const WalkStart& start, const Label& done);
  void for_each_range(const WalkStart& start, const std::function<void(const Ranges&, Reg begin, Reg end)>& visit);

  PipelineBuilder& pipeline_;
  const bool reflexive_;
  const std::string name_;
  const Reg walk_;
  const ReachGraph compound_;
  mutable std::optional<ReachGraph> interior_;  ///< Most walks never read it.
};

}  // namespace asterism::codegen
