#pragma once

#include <vector>

#include "optimizer/plan/plan_builder.h"
#include "optimizer/plan_options.h"
#include "optimizer/search/join_graph.h"

namespace asterism {

/// The ways to grow a plan by one operator. Each method adds to `out` the plans for the relations of `result`, with
/// the filters that have just become possible.
class JoinSteps {
 public:
  using Plans = std::vector<PlanRef>;

  JoinSteps(const JoinGraph& graph, const PlanBuilder& builder, Estimator& estimator, const PlanOptions& options)
      : graph_(graph), builder_(builder), estimator_(estimator), options_(options) {}

  void start(size_t relation, Plans& out) const;
  /// DMJ with a triple pattern, or DRJ from a bound end.
  void extend(const PlanRef& input, size_t relation, RelationSet result, Plans& out) const;
  /// Runs a nested pattern for the input's rows. This plans the pattern anew, so it is dear.
  void push(const PlanRef& input, size_t relation, RelationSet result, Plans& out) const;
  /// DHJ.
  void combine(const PlanRef& probe, const PlanRef& build, RelationSet result, Plans& out) const;
  /// DRJ of a set of sources with a set of targets.
  void match(const PlanRef& sources, const PlanRef& targets, size_t closure, RelationSet result, Plans& out) const;

 private:
  /// Applies the filters that the plan's rows allow and that neither side's did.
  PlanRef filtered(PlanRef plan, const VariableSet& left, const VariableSet& right = {}) const;
  double rows(RelationSet result, const VariableSet& left, const VariableSet& right = {}) const;
  double penalty(PlanOptions::Join join) const;
  double penalty(ReachStrategy strategy, Direction direction) const;

  void start_closure(const ClosureRelation& closure, RelationSet result, Plans& out) const;
  /// The terms, with their graphs, at which the closure can start in that direction.
  PlanRef domain(const ClosureRelation& closure, Direction direction) const;
  PlanRef walk(PlanRef input, const ClosureRelation& closure, Direction direction, double rows) const;

  const JoinGraph& graph_;
  const PlanBuilder& builder_;
  Estimator& estimator_;
  const PlanOptions& options_;
};

}  // namespace asterism
