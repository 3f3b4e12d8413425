#pragma once

#include <vector>

#include "optimizer/estimates/estimator.h"
#include "optimizer/facts/facts.h"
#include "optimizer/plan/need.h"
#include "optimizer/plan/planned.h"

namespace asterism {

/// Makes plan nodes, with their properties and costs, and with the exchanges that they need.
///
/// Costs come from the estimator. A property on which an answer depends, such as where rows are, comes from facts.
class PlanBuilder {
 public:
  PlanBuilder(const Estimator& estimator, Facts& facts)
      : estimator_(estimator), facts_(facts), shards_(estimator.store().shard_count()) {}

  bool distributed() const { return shards_ > 1; }

  // Sources, and access to the permutations.
  PlanRef table(const Box<ConstantRows>& rows, bool by_owner = false) const;
  PlanRef unit() const { return table(ConstantRows{.count = 1}); }
  static PlanRef outer(const PlanRef& of);
  Planned scan(const TripleEstimate& triple, Permutation permutation, const Need& need = {}) const;
  PlanRef key_scan(Variable variable, const Constant& property, Permutation permutation) const;
  /// Applies only if the closure is over a stored index, is not reflexive, and has one shard.
  Planned vertex_scan(Variable variable, const ClosureEstimate& closure, Direction direction) const;
  PlanRef node_scan(Variable variable, IndexedGraph graph) const;
  /// One plan for each way to bring the input to the permutation.
  std::vector<Planned> merge_joins(const Planned& input, const TripleEstimate& triple, Permutation permutation,
                                   const Outcome& outcome) const;

  // Joins.
  /// Takes as keys the variables that both sides always bind, beside those that `join` has.
  /// Gives one plan for each way to bring the sides together.
  std::vector<Planned> hash_joins(const Planned& probe, const Planned& build, op::HashJoin join,
                                  const Outcome& outcome) const;
  Planned reach(const Planned& input, const Planned& targets, op::Reach reach, const ClosureEstimate& closure,
                const Outcome& outcome) const;
  Planned apply(const Planned& input, const Planned& body, op::Apply apply) const;
  Planned fork(const Planned& input, const std::vector<Planned>& branches) const;
  Planned unite(const std::vector<Planned>& parts) const;

  // Rows one by one.
  Planned filter(const Planned& input, const Expr& condition) const;
  Planned extend(const Planned& input, Variable variable, const Expr& expression) const;
  static Planned project(const Planned& input, const VariableSet& variables);

  // Pipeline breakers.
  Planned at_owner(const Planned& input, Variable variable) const;
  Planned at_every_shard(const Planned& input) const;
  Planned at_first_shard(const Planned& input) const;
  /// Its readers do not pay for the input; whoever shares it does, once.
  static Planned share(const Planned& input);
  Planned distinct(const Planned& input) const;
  PlanRef aggregate(const PlanRef& input, op::Aggregate aggregate) const;
  PlanRef sort(const PlanRef& input, const op::Sort& sort) const;
  PlanRef slice(const PlanRef& input, const op::Slice& slice) const;

 private:
  Planned exchange(const Planned& input, op::Exchange exchange) const;
  /// Where the permutation keeps the pattern's triples.
  Sharding sharding_of(const TripleEstimate& triple, Permutation permutation) const;
  Sharding sharding_at(op::Exchange exchange, const Sharding& from) const;
  /// Where rows that agree on the keys meet.
  op::Exchange meeting_place(const Properties& input, const VariableSet& keys) const;
  double groups(const Properties& input, const VariableSet& keys) const;
  /// Starts a new pipeline if this one is too deep to compile quickly, or has too few source rows for the threads.
  PlanRef ready_to_loop(const Planned& input) const;
  Planned merge_join(const Planned& input, const TripleEstimate& triple, Permutation permutation,
                     const Outcome& outcome) const;
  Planned hash_join(const Planned& probe, const Planned& build, op::HashJoin join, const Outcome& outcome) const;

  const Estimator& estimator_;
  Facts& facts_;
  double shards_;
};

/// A node that inherits its first input's properties, for the caller to adjust.
std::shared_ptr<Plan> derive_plan(const Planned& input, op::Operator op);
/// A node that starts a pipeline.
std::shared_ptr<Plan> source_plan(op::Operator op, const VariableSet& variables, double rows, Sharding sharding);
/// Sets the rows of a join. If it is `counted`, it passes on at most one row for each that comes in.
void set_joined_rows(Plan& plan, double rows, bool counted);
/// Marks the node as the source of a new pipeline.
void start_pipeline(Plan& plan);

/// Whether the pipeline has too few source rows for the threads to share its work.
bool starves_threads(const Properties& rows);
/// Starts a new pipeline on the same shard.
PlanRef among_threads(const PlanRef& input);

Planned with_extra_cost(const Planned& plan, double cost);
Planned with_rows(const Planned& plan, double rows);

}  // namespace asterism
