#pragma once

#include <set>

#include "optimizer/facts/fact.h"

namespace asterism {

/// Proves facts for one query, and keeps those that held. Its plan and code are right for any store and any arguments
/// for which all of these hold.
class Facts {
 public:
  Facts(const Store& store, const Arguments& arguments) : store_(store), arguments_(arguments) {}

  bool prove(const Fact& fact) {
    if (relied_on_.contains(fact)) return true;
    if (!holds(fact, store_, arguments_)) return false;
    relied_on_.insert(fact);
    return true;
  }

  bool is_stored(const Constant& constant) {
    return constant.id != TermId::none && prove(fact::IsStored{subject_of(constant)});
  }
  bool is_absent(const Constant& constant) {
    return constant.id == TermId::none && prove(fact::IsAbsent{subject_of(constant)});
  }
  bool has_no_named_graphs() { return prove(fact::NamedGraphsAre{}); }
  std::span<const TermId> named_graphs() {
    const std::span<const TermId> graphs = store_.named_graphs();
    if (!std::exchange(has_listed_graphs_, true)) prove(fact::NamedGraphsAre{{graphs.begin(), graphs.end()}});
    return graphs;
  }

  /// The graph that has all the property's triples, if there is one.
  std::optional<TermId> sole_graph(TermId property) {
    const std::optional<TermId> graph = store_.statistics().sole_graph(property);
    if (graph) relied_on_.insert(fact::InOneGraph{property, *graph});
    return graph;
  }

  bool is_replicated(TermId property) { return prove(fact::HasCopy{Copy::replicated, property}); }

  bool has_no_late_ids() { return prove(fact::NoLateIds{}); }
  /// At that end of a pattern whose property is this constant, or a variable if there is none.
  bool has_no_late_ids(const Constant* property, End end) {
    return property != nullptr ? prove(fact::NoLateIds{property->id, end}) : has_no_late_ids();
  }
  /// Notes a property that the query names.
  void note_property(TermId property) { meets_changes_ |= property != TermId::none && store_.has_changed(property); }
  /// Whether one of them has changed. It is no fact, and may only choose among ways that are all right.
  bool meets_changes() const { return meets_changes_; }
  RunsShape runs_shape(Permutation permutation, TermId property, Copy copy) {
    const RunsShape shape = shape_of_runs(store_, permutation, property, copy);
    relied_on_.insert(fact::RunsHaveShape{permutation, property, copy, store_.has_changed(property), shape});
    return shape;
  }

  WalkShape walk_shape(TermId property, IndexedGraph graph, Direction direction) {
    const WalkShape shape = shape_of_walk(store_, property, graph, direction);
    relied_on_.insert(fact::WalkHasShape{property, graph, direction, shape});
    return shape;
  }

  const std::set<Fact>& relied_on() const { return relied_on_; }

 private:
  static fact::Subject subject_of(const Constant& constant) {
    return constant.argument ? fact::Subject(*constant.argument) : fact::Subject(*constant.term);
  }

  const Store& store_;
  const Arguments& arguments_;
  std::set<Fact> relied_on_;
  bool has_listed_graphs_ = false;
  bool meets_changes_ = false;
};

}  // namespace asterism
