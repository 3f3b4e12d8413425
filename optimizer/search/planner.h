#pragma once

#include <functional>
#include <map>

#include "optimizer/search/fewest_rows.h"
#include "optimizer/search/search_context.h"

namespace asterism {

/// What a plan is wanted for.
struct Goal {
  Need need;
  /// The variables that the enclosing EXISTS replaces by constants. Every seed binds those that its pattern mentions.
  VariableSet substituted;

  Goal reading(const VariableSet& variables) const { return {need.reading(variables), substituted}; }
  VariableSet substituted_in(const Logical& pattern) const { return pattern.mentioned & substituted; }
};

/// The rows that a pattern is joined with, if there are any.
class Seed {
 public:
  static Seed none() { return PlanRef(); }
  Seed(PlanRef rows) : rows_(std::move(rows)) {}

  explicit operator bool() const { return rows_ != nullptr; }
  const PlanRef& rows() const { return rows_; }
  const Plan* operator->() const { return rows_.get(); }
  VariableSet variables() const { return rows_ ? rows_->variables : VariableSet{}; }

 private:
  PlanRef rows_;
};

/// Turns logical plans into physical ones.
///
/// Its one operation is to join given rows, the seed, with a pattern: either by running the pattern for those rows, so
/// that their bindings reach into its scans and closures, or by planning the pattern alone and joining the results.
/// Each form of pattern has its `plan_form` in patterns.h, which comes back here for the pattern's parts.
class Planner : public SearchContext {
 public:
  Planner(QueryVocabulary& vocabulary, const PlanOptions& options, const StopSignal& stop)
      : SearchContext{vocabulary, options, stop} {}

  /// A pattern is planned alone only once, for the first need that asks.
  PlanRef alone(const LogicalRef& pattern, const Need& need);
  /// The cheaper way to join. It gives no plan only for a seed that runs inside a loop.
  Planned join(const Seed& seed, const LogicalRef& pattern, const Goal& goal);
  /// Runs the pattern for the seed's rows.
  Planned push(const Seed& seed, const LogicalRef& pattern, const Goal& goal);

  Planned hash_join(const Planned& probe, const Planned& build, const op::HashJoin& join, const Need& need);
  /// The union of what the bodies make of the seed.
  Planned branch(const PlanRef& seed, const std::vector<Body>& bodies);
  /// Runs the body once for the distinct values of the variables that it reads, and joins its rows back.
  Planned decorrelated_join(const PlanRef& input, const VariableSet& read, op::HashJoin how, const Body& body,
                            const Need& need);

  /// The estimates and spare variables of a closure, which are the same each time that it is planned.
  const ClosureRelation& closure_relation(const Box<Closure>& closure);

 private:
  Planned join_apart(const PlanRef& seed, const LogicalRef& pattern, const Goal& goal);

  std::map<LogicalRef, PlanRef> planned_alone_;
  /// Each entry keeps its closure alive, so that no other gets its address.
  std::map<const Closure*, std::pair<Box<Closure>, ClosureRelation>> closures_;
};

/// Whether the pattern's rows do not depend on what is substituted around it.
bool is_sealed(const Logical& pattern);

}  // namespace asterism
