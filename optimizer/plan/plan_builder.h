#pragma once

#include <vector>

#include "optimizer/estimates/estimator.h"
#include "optimizer/estimates/range_shares.h"
#include "optimizer/facts/facts.h"
#include "optimizer/plan/need.h"
#include "optimizer/plan/planned.h"

namespace asterism {

/// A filter whose ranges one triple pattern could seek by.
struct RangeEstimate {
  op::RangeSeek seek;
  RangeShares shares;
  double selectivity = 1;
};

/// One way to read a triple pattern.
struct TripleWay {
  Permutation permutation{};
  Copy copy = Copy::owned;
  const RangeEstimate* range = nullptr;
};

/// What to list of a triple pattern's subjects or objects. See op::KeyScan.
struct KeyChoice {
  Variable variable{};
  std::optional<Variable> count;
  bool descending = false;
  const RangeEstimate* range = nullptr;
  Copy copy = Copy::owned;
};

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
  /// Each permutation, in each copy that the store has of the pattern's property.
  std::vector<TripleWay> ways_to_read(const TriplePattern& pattern) const;
  Planned scan(const TripleEstimate& triple, const TripleWay& way, const Need& need = {}) const;
  /// It heeds nothing of the pattern but its property.
  PlanRef key_scan(const TripleEstimate& triple, const KeyChoice& choice) const;
  /// Applies only if the closure is not reflexive, and each shard has its whole index.
  Planned vertex_scan(Variable variable, const ClosureEstimate& closure, Direction direction) const;
  PlanRef node_scan(Variable variable, IndexedGraph graph) const;
  Planned merge_join(const PlanRef& rows, const TripleEstimate& triple, const TripleWay& way,
                     const Outcome& outcome) const;
  /// A triple pattern with a constant property and the intersected variable at one end.
  struct Arm {
    const TripleEstimate* triple = nullptr;
    /// The mean over the input's rows, which is far more than that over the keys if some are hubs.
    double run_length = 0;
  };
  /// Whether its runs can be intersected wherever the rows are. A run has an id once for each of its graphs.
  bool can_intersect(const TriplePattern& arm) const;
  Planned intersect(const PlanRef& input, Variable variable, const std::vector<Arm>& choices,
                    const Outcome& outcome) const;

  // Joins.
  /// Takes as keys the variables that both sides always bind, beside those that `join` has.
  /// Gives one plan for each way to bring the sides together.
  std::vector<Planned> hash_joins(const Planned& probe, const Planned& build, op::HashJoin join,
                                  const Outcome& outcome) const;
  Planned reach(const Planned& input, const Planned& targets, op::Reach reach, const ClosureEstimate& closure,
                const Outcome& outcome) const;
  /// Whether every shard can answer the closure for any source by itself.
  bool has_whole(const Closure& closure) const;
  /// `edges` is there if the operator has their columns.
  Planned shortest_paths(const Planned& input, const Planned& edges, op::Shortest shortest,
                         const ClosureEstimate& pairs) const;
  Planned service(const Planned& input, const logical::Service& call) const;
  Planned apply(const Planned& input, const Planned& body, op::Apply apply) const;
  Planned fork(const Planned& input, const std::vector<Planned>& branches) const;
  Planned tally(const Planned& input, const Planned& counted, const Planned& probe, op::Tally tally) const;
  Planned unite(const std::vector<Planned>& parts) const;

  // Rows one by one.
  /// By default the share of rows that pass is guessed from the condition's form.
  Planned filter(const Planned& input, const Expr& condition, std::optional<double> passing = {}) const;
  static Planned weigh(const Planned& input, Variable count);
  Planned extend(const Planned& input, Variable variable, const Expr& expression) const;
  static Planned project(const Planned& input, const VariableSet& variables);

  /// The nanoseconds that evaluating the expression takes, for all the rows of the busiest shard.
  double evaluation(const Properties& rows, const Expr& expression) const;
  /// The same for a function that costs so much each time that it decodes the variable's term.
  double decoding(const Properties& rows, Variable variable, double cost_per_term) const;

  /// A guess at what the rest of the query pays for where the rows are. It is 0 on one shard.
  double later_shipping(const Properties& rows, const Need& need) const;

  // Pipeline breakers.
  Planned at_owner(const Planned& input, Variable variable) const;
  Planned at_every_shard(const Planned& input) const;
  Planned at_first_shard(const Planned& input) const;
  /// Its readers do not pay for the input; whoever shares it does, once.
  static Planned share(const Planned& input);
  Planned distinct(const Planned& input) const;
  PlanRef aggregate(const PlanRef& input, op::Aggregate aggregate) const;
  PlanRef sort(const PlanRef& input, op::Sort sort) const;
  PlanRef slice(const PlanRef& input, const op::Slice& slice) const;

 private:
  Planned exchange(const Planned& input, op::Exchange exchange) const;
  /// Where the permutation keeps the pattern's triples.
  Sharding sharding_of(const TripleEstimate& triple, const TripleWay& way) const;
  /// Of the rows of the replica, which the shards divide.
  Sharding divided(double rows, VariableSet distinct = {}) const {
    return {.spread = std::clamp(rows, 1.0, shards_), .together = std::move(distinct)};
  }
  /// Adds what follows from the rows having matched the pattern.
  void note_neighbours(Sharding& sharding, const TriplePattern& pattern) const;
  /// The rows where that way can be entered for them.
  Planned placed_for(const PlanRef& rows, const TriplePattern& pattern, const TripleWay& way) const;
  /// The rows where the DRJ can start. Sets whether it ships.
  Planned placed_for(const Planned& rows, op::Reach& reach) const;
  Sharding sharding_at(op::Exchange exchange, const Sharding& from) const;
  /// Where rows that agree on the keys meet.
  op::Exchange meeting_place(const Properties& input, const VariableSet& keys) const;
  double groups(const Properties& input, const VariableSet& keys) const;
  /// Starts a new pipeline if this one is too deep to compile quickly, or has too few source rows for the threads.
  PlanRef ready_to_loop(const Planned& input) const;
  /// The scan at the bottom of the rows, with the first so many left out, if it can do that without reading them.
  Planned skipping(const PlanRef& rows, uint64_t skipped) const;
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
/// Gives the node the variables that a join of that kind takes from the other side.
void take_variables(Plan& plan, const Properties& other, JoinKind kind, Variable mark);
/// Marks the node as the source of a new pipeline.
void start_pipeline(Plan& plan);

/// Whether the pipeline has too few source rows for the threads to share its work.
bool starves_threads(const Properties& rows);
/// Starts a new pipeline on the same shard.
PlanRef among_threads(const PlanRef& input);

Planned with_extra_cost(const Planned& plan, double cost);
Planned with_rows(const Planned& plan, double rows);
/// The plan with that cost, run so that its rows keep the order of its source.
PlanRef kept_in_order(const PlanRef& plan, double cost);

}  // namespace asterism
