#pragma once

#include <vector>

#include "optimizer/search/join_graph.h"

namespace asterism {

/// The triples and then the closures of a conjunction, numbered so that a RelationSet stands for some of them.
class PatternSets {
 public:
  /// Those who split a conjunction plan each split anew, so they leave larger ones alone.
  static constexpr size_t most_patterns = 10;

  /// Keeps a reference to it.
  explicit PatternSets(const logical::Conjunction& form);

  RelationSet all() const { return (RelationSet{1} << variables_.size()) - 1; }
  /// The closures that take their graph, or the terms that match themselves, from the patterns beside them.
  RelationSet dependent() const { return dependent_; }
  VariableSet variables_of(RelationSet patterns) const;

  /// The parts into which the patterns fall once these variables link nothing.
  std::vector<RelationSet> components(const VariableSet& cut) const;
  /// Whether the patterns bind all that the filter reads of the conjunction.
  bool decide(RelationSet patterns, const Expr& filter) const;
  /// It has no parts and no filters.
  logical::Conjunction conjunction_of(RelationSet patterns) const;

 private:
  const logical::Conjunction& form_;
  std::vector<VariableSet> variables_;
  VariableSet all_variables_;  ///< With those of the parts.
  RelationSet dependent_ = 0;
};

}  // namespace asterism
