#pragma once

#include <vector>

#include "frontend/stop_signal.h"
#include "optimizer/plan/plan_builder.h"
#include "optimizer/plan_options.h"
#include "optimizer/search/join_sizes.h"

namespace asterism {

/// The ways to grow a plan by one operator. Each method adds to `out` the plans for the relations of `result`, with
/// the filters that have just become possible.
class JoinSteps {
 public:
  using Plans = std::vector<PlanRef>;

  /// `need` is that of the rows of the whole graph.
  JoinSteps(const JoinGraph& graph, JoinSizes& sizes, SearchContext& context, const Need& need)
      : graph_(graph),
        sizes_(sizes),
        builder_(context.builder),
        estimator_(context.estimator),
        options_(context.options),
        need_(need) {}

  void start(size_t relation, Plans& out) const;
  /// DMJ with a triple pattern, or DRJ from a bound end.
  void extend(const PlanRef& rows, size_t relation, RelationSet result, Plans& out) const;
  /// Runs a nested pattern for the input's rows. This plans the pattern anew, so it is dear.
  void push(const PlanRef& input, size_t relation, RelationSet result, Plans& out) const;
  /// DHJ.
  void combine(const PlanRef& probe, const PlanRef& build, RelationSet result, Plans& out) const;
  /// DRJ of a set of sources with a set of targets.
  void match(const PlanRef& sources, const PlanRef& targets, size_t closure, RelationSet result, Plans& out) const;

 private:
  /// Applies the filters that the plan's rows allow and that neither side's did.
  Planned filtered(Planned plan, const VariableSet& left, const VariableSet& right = {}) const;
  /// Copies values to the variables that a filter equates them with, where the other side of a join binds those.
  PlanRef with_equals(PlanRef input, const VariableSet& other_side) const;
  Need need(RelationSet result) const;
  Outcome outcome(RelationSet result, const VariableSet& left, const VariableSet& right = {}) const;
  /// For rows that must all be there before the first result.
  double surcharge(const Plan& built) const;
  double penalty(PlanOptions::Join join) const;
  double penalty(ReachStrategy strategy, Direction direction) const;

  void start_closure(const ClosureRelation& closure, RelationSet result, Plans& out) const;
  /// The terms, with their graphs, at which the closure can start in that direction.
  PlanRef domain(const ClosureRelation& closure, Direction direction) const;
  /// The input with the closure's source bound. If it knows neither end, that takes a join with the domain.
  Planned with_sources(const PlanRef& input, const ClosureRelation& closure, Direction direction) const;
  Planned walk(PlanRef input, const ClosureRelation& closure, Direction direction, const Outcome& outcome) const;

  const JoinGraph& graph_;
  JoinSizes& sizes_;
  const PlanBuilder& builder_;
  Estimator& estimator_;
  const PlanOptions& options_;
  const Need& need_;
};

}  // namespace asterism
