#pragma once

#include <vector>

#include "optimizer/plan/estimator.h"

namespace asterism {

/// What the rest of the query asks of some rows. Only costs depend on it.
struct Need {
  VariableSet variables;
  bool counts_suffice = false;       ///< Whether rows that agree on those variables may pass as one.
  std::optional<double> first_rows;  ///< If a LIMIT stops them after so many.
  VariableSet group_keys;            ///< Rows are cheaper to aggregate if these change seldom.

  bool only_counts(const VariableSet& added) const { return counts_suffice && !variables.meets(added); }
  /// A LIMIT shortens the loops but not what is built before them, which therefore weighs this much more. It leaves a
  /// margin for rows that are rarer than estimated.
  double building_surcharge(double rows) const {
    return first_rows ? std::max(0.0, rows / (*first_rows * 50 + 1) - 1) : 0;
  }
};

/// The caller's view of a join's result.
struct Outcome {
  double rows = 0;
  Need need;
};

/// Makes plan nodes, with their properties and costs, and with the exchanges that they need.
///
/// A null input gives a null result, and so does anything that would break the loop of a correlated input.
class PlanBuilder {
 public:
  explicit PlanBuilder(const Estimator& estimator) : estimator_(estimator), shards_(estimator.store().shard_count()) {}

  bool distributed() const { return shards_ > 1; }

  // Sources, and access to the permutations.
  PlanRef table(const Box<ConstantRows>& rows, bool by_owner = false) const;
  PlanRef unit() const { return table(ConstantRows{.count = 1}); }
  static PlanRef outer(const PlanRef& of);
  PlanRef scan(const TripleEstimate& triple, Permutation permutation, const Need& need = {}) const;
  PlanRef key_scan(Variable variable, const Constant& property, Permutation permutation) const;
  /// Null unless the closure is over a stored index, is not reflexive, and has one shard.
  PlanRef vertex_scan(Variable variable, const ClosureEstimate& closure, Direction direction) const;
  PlanRef node_scan(Variable variable, IndexedGraph graph) const;
  /// One plan for each way to bring the input to the permutation.
  std::vector<PlanRef> merge_joins(const PlanRef& input, const TripleEstimate& triple, Permutation permutation,
                                   const Outcome& outcome) const;

  // Joins.
  /// Takes as keys the variables that both sides always bind, beside those that `join` has.
  /// Gives one plan for each way to bring the sides together.
  std::vector<PlanRef> hash_joins(const PlanRef& probe, const PlanRef& build, op::HashJoin join,
                                  const Outcome& outcome) const;
  PlanRef reach(const PlanRef& input, const PlanRef& targets, op::Reach reach, const ClosureEstimate& closure,
                const Outcome& outcome) const;
  PlanRef apply(const PlanRef& input, const PlanRef& body, op::Apply apply) const;
  PlanRef fork(const PlanRef& input, const std::vector<PlanRef>& branches) const;
  PlanRef unite(const std::vector<PlanRef>& parts) const;

  // Rows one by one.
  static PlanRef filter(const PlanRef& input, const Expr& condition);
  static PlanRef extend(const PlanRef& input, Variable variable, const Expr& expression);
  static PlanRef project(const PlanRef& input, const VariableSet& variables);

  // Pipeline breakers.
  PlanRef at_owner(const PlanRef& input, Variable variable) const;
  PlanRef at_every_shard(const PlanRef& input) const;
  PlanRef at_first_shard(const PlanRef& input) const;
  /// Its readers do not pay for the input; whoever shares it does, once.
  static PlanRef share(const PlanRef& input);
  PlanRef distinct(const PlanRef& input) const;
  PlanRef aggregate(const PlanRef& input, op::Aggregate aggregate) const;
  PlanRef sort(const PlanRef& input, const op::Sort& sort) const;
  PlanRef slice(const PlanRef& input, const op::Slice& slice) const;

 private:
  PlanRef exchange(const PlanRef& input, op::Exchange exchange) const;
  Sharding sharding_at(op::Exchange exchange, const Sharding& from) const;
  /// Where rows that agree on the keys meet.
  op::Exchange meeting_place(const Properties& input, const VariableSet& keys) const;
  double groups(const Properties& input, const VariableSet& keys) const;
  /// Starts a new pipeline if this one is too deep to compile quickly, or has too few source rows for the threads.
  PlanRef ready_to_loop(const PlanRef& input) const;
  PlanRef merge_join(const PlanRef& input, const TripleEstimate& triple, Permutation permutation,
                     const Outcome& outcome) const;
  PlanRef hash_join(const PlanRef& probe, const PlanRef& build, op::HashJoin join, const Outcome& outcome) const;

  const Estimator& estimator_;
  double shards_;
};

/// A node that inherits its first input's properties, for the caller to adjust.
std::shared_ptr<Plan> derive_plan(const PlanRef& input, op::Operator op);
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

PlanRef with_extra_cost(const PlanRef& plan, double cost);
PlanRef with_rows(const PlanRef& plan, double rows);
/// Null if all are.
PlanRef cheapest(const std::vector<PlanRef>& plans);

}  // namespace asterism
