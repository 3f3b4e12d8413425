#pragma once

#include "optimizer/search/join_sizes.h"

namespace asterism {

using Plans = std::vector<PlanRef>;

/// What a step of the DP has joined, from which follow the filters that it must apply.
struct Joined {
  VariableSet left;   ///< The variables that one input had bound, with the filters on them applied.
  VariableSet right;  ///< The same for the other input, if there is one.
  std::vector<const JoinFilter*> enforced;  ///< Filters that the operator itself has seen to.
  /// Filters that have guided the operator, so that its estimate has them in it already.
  std::vector<const JoinFilter*> guiding;
};

/// What all steps of one run of the DP share.
struct JoinScene {
  const JoinGraph& graph;
  JoinSizes& sizes;
  SearchContext& context;
  const Need& need;  ///< That of the rows of the whole graph.
  const PlanBuilder& builder = context.builder;

  /// Applies the filters that the plan's rows allow and that neither input's did.
  Planned filtered(Planned plan, const Joined& joined) const;
  /// Adds the filtered plan, if there is one.
  void offer(Plans& out, const Planned& plan, const Joined& joined, double extra_cost = 0) const;

  Need need_of(RelationSet result) const;
  /// Of the join of these relations, before the filters that only the join allows.
  Outcome outcome(RelationSet result, const Joined& joined) const;

  /// Computes one side of each equality of terms as the variable on its other side, where that is among `wanted`. A
  /// join on that variable then enforces the equality.
  PlanRef with_equals(PlanRef input, const VariableSet& wanted, Joined& joined) const;
  /// The rows for which the side has a value, with that value in the variable.
  PlanRef with_value_of(const PlanRef& input, const Comparand& side, Variable variable) const;

  /// For rows that must all be there before the first result.
  double surcharge(const Plan& built) const;
  /// For a choice that the options forbid.
  double penalty(PlanOptions::Join join) const;
  double penalty(ReachStrategy strategy, Direction direction) const;
};

}  // namespace asterism
