#pragma once

#include <functional>
#include <utility>
#include <variant>
#include <vector>

#include "optimizer/estimates/estimator.h"
#include "optimizer/plan/plan_builder.h"

namespace asterism {

/// A closure, with the variables that stand in for a constant source and for a target that may be bound already.
struct ClosureRelation {
  ClosureEstimate estimate;
  Variable spare_source{};
  Variable spare_target{};
};

/// A relation that has a plan of its own.
struct PlannedRelation {
  PlanRef plan;
  /// Plans its join with given rows by running it for those rows. May be empty.
  std::function<Planned(const PlanRef&)> push;
};

/// A vertex of the query graph, or a reachability edge.
struct Relation {
  std::variant<TripleEstimate, ClosureRelation, PlannedRelation> form;
  VariableSet variables;
  VariableSet certain;
  /// Variables that EXISTS substitutes in it. It must then be reached from the first relation, which binds them.
  VariableSet substituted;
  double rows = 0;
  std::vector<std::pair<Variable, double>> distinct;

  std::vector<RangeEstimate> ranges;  ///< Of a triple pattern.

  static Relation of(TripleEstimate triple);
  static Relation of(ClosureRelation closure);
  static Relation of(PlannedRelation planned, const Estimator& estimator);
};

}  // namespace asterism
