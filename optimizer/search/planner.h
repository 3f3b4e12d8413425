#pragma once

#include <functional>
#include <map>

#include "optimizer/logical/query_vocabulary.h"
#include "optimizer/search/join_order.h"

namespace asterism {

/// Turns logical plans into physical ones.
///
/// Its one operation is to join given rows, the seed, with a pattern: either by running the pattern for those rows, so
/// that their bindings reach into its scans and closures, or by planning the pattern alone and joining the results.
/// A result is null only where the seed is correlated and every plan would break its loop.
class Planner {
 public:
  Planner(QueryVocabulary& vocabulary, const PlanOptions& options, const StopSignal& stop);

  PlanRef alone(const LogicalRef& pattern);

 private:
  /// Plans something for the rows that it is given.
  using Body = std::function<PlanRef(const PlanRef& rows)>;

  /// Whether the pattern's rows do not depend on what is substituted around it.
  static bool is_sealed(const Logical& pattern);
  PlanRef join(const PlanRef& seed, const LogicalRef& pattern);
  /// Null also where the pattern's scoping forbids it. The seed may be null.
  PlanRef push(const PlanRef& seed, const LogicalRef& pattern);
  PlanRef alone_for(const LogicalRef& pattern, Need need);
  PlanRef join_apart(const PlanRef& seed, const LogicalRef& pattern);
  PlanRef best_hash_join(const PlanRef& probe, const PlanRef& build, const op::HashJoin& join);
  VariableSet substituted_in(const Logical& pattern) const { return pattern.mentioned & substituted_; }
  /// Planning alternatives multiplies with the nesting, so there is a budget for it.
  bool may_explore() const { return plans_weighed_ < thorough_plans; }

  // In planner.cpp.
  /// The union of what the bodies make of the seed.
  PlanRef branch(const PlanRef& seed, const std::vector<Body>& bodies);
  PlanRef plan(const PlanRef& seed, const logical::Union& form);
  PlanRef plan(const PlanRef& seed, const logical::Extend& form);

  // In conjunctions.cpp.
  PlanRef plan(const PlanRef& seed, const logical::Conjunction& form);
  PlanRef join_relations(const PlanRef& seed, const logical::Conjunction& form);
  /// Lets a variable that may be unbound reach into the triples and closures, in the rows that bind it. May be null.
  PlanRef split_by_binding(const PlanRef& seed, const logical::Conjunction& form);
  bool equates_terms(const Expr& condition, const logical::Conjunction& form) const;
  Relation relation_of(const Box<Closure>& closure);
  Relation relation_of(const LogicalRef& part);

  // In subqueries.cpp. Only a subquery without modifiers takes a seed.
  PlanRef plan(const PlanRef& seed, const logical::Table& form);
  PlanRef plan(const PlanRef& seed, const logical::Group& form);
  PlanRef plan(const PlanRef& seed, const logical::Select& form);
  PlanRef plan(const PlanRef& seed, const logical::Unpivot& form);

  // In dependent_joins.cpp.
  PlanRef plan(const PlanRef& seed, const logical::Optional& form);
  PlanRef plan(const PlanRef& seed, const logical::Minus& form);
  /// The condition sees both sides, and may guide their join.
  PlanRef join_where(const PlanRef& seed, const LogicalRef& pattern, const Expr& condition);
  PlanRef filter(PlanRef input, const Expr& condition);
  /// Runs each EXISTS of the expression above `input`, and gives the expression over their marks.
  Expr mark_exists(PlanRef& input, const Expr& expression);
  Expr mark_substitutions(PlanRef& input, const LogicalRef& pattern);
  /// Joins each row with what the body makes of it, in the same loop if that is possible and cheapest.
  PlanRef dependent_join(const PlanRef& input, const VariableSet& read, op::Apply how, const Body& body);
  /// Runs the body once for the distinct values of the variables that it reads, and joins its rows back.
  PlanRef decorrelated_join(PlanRef input, const VariableSet& read, op::HashJoin how, const Body& body);

  QueryVocabulary& vocabulary_;
  const PlanOptions& options_;
  const StopSignal& stop_;
  Estimator estimator_;
  Sampler sampler_;
  PlanBuilder builder_;
  std::map<LogicalRef, PlanRef> planned_alone_;
  std::map<const Closure*, std::pair<Box<Closure>, ClosureRelation>> closures_;
  /// The variables that the enclosing EXISTS replaces by constants. Every seed binds those that its pattern mentions.
  VariableSet substituted_;
  Need need_;  ///< Of the pattern that is being planned.
  uint64_t plans_weighed_ = 0;
};

}  // namespace asterism
