#include "optimizer/search/planner.h"

#include <utility>

#include "optimizer/plan/cost.h"

namespace asterism {
namespace {

/// Whether it is a subquery that only projects, and hides none of these variables.
bool is_open_to(const Logical& pattern, const VariableSet& seeded) {
  const auto* select = std::get_if<logical::Select>(&pattern.form);
  return select != nullptr && select->order.empty() && !select->distinct && select->offset == 0 && !select->limit &&
         !(select->input->mentioned - select->projection).meets(seeded);
}

/// Whether planning it says for itself what it needs of its parts.
bool passes_need_on(const Logical& pattern) {
  return std::holds_alternative<logical::Conjunction>(pattern.form) ||
         std::holds_alternative<logical::Union>(pattern.form) || std::holds_alternative<logical::Select>(pattern.form);
}

}  // namespace

Planner::Planner(QueryVocabulary& vocabulary, const PlanOptions& options, const StopSignal& stop)
    : vocabulary_(vocabulary),
      options_(options),
      stop_(stop),
      estimator_(vocabulary.store()),
      sampler_(vocabulary.store()),
      builder_(estimator_) {}

bool Planner::is_sealed(const Logical& pattern) {
  return std::holds_alternative<logical::Table>(pattern.form) || std::holds_alternative<logical::Group>(pattern.form) ||
         std::holds_alternative<logical::Select>(pattern.form) ||
         std::holds_alternative<logical::Unpivot>(pattern.form);
}

PlanRef Planner::alone(const LogicalRef& pattern) {
  if (const auto found = planned_alone_.find(pattern); found != planned_alone_.end()) return found->second;
  const VariableSet outer = std::exchange(substituted_, {});
  const PlanRef planned = push(nullptr, pattern);
  substituted_ = outer;
  if (!planned) throw Error(ErrorKind::internal, "the optimizer found no plan");
  return planned_alone_[pattern] = planned;
}

PlanRef Planner::alone_for(const LogicalRef& pattern, Need need) {
  const Need outer = std::exchange(need_, std::move(need));
  PlanRef planned = alone(pattern);
  need_ = outer;
  return planned;
}

PlanRef Planner::push(const PlanRef& seed, const LogicalRef& pattern) {
  stop_.check();
  if (seed && is_sealed(*pattern) && !is_open_to(*pattern, seed->variables)) return nullptr;
  if (seed && pattern->scoped.meets(seed->variables - substituted_)) return nullptr;
  plans_weighed_ += seed ? 1 : 0;
  const Need outer = need_;
  if (!passes_need_on(*pattern) && need_.counts_suffice) need_.variables |= pattern->mentioned | pattern->variables;
  PlanRef planned = std::visit([&](const auto& form) { return plan(seed, form); }, pattern->form);
  need_ = outer;
  return planned;
}

PlanRef Planner::join(const PlanRef& seed, const LogicalRef& pattern) {
  if (!seed) return alone(pattern);
  const bool depends = !is_sealed(*pattern) && !substituted_in(*pattern).empty();
  PlanRef pushed = depends || may_explore() ? push(seed, pattern) : nullptr;
  // The DP of a conjunction has weighed hash joins already.
  if (pushed && (depends || std::holds_alternative<logical::Conjunction>(pattern->form))) return pushed;
  return cheapest({pushed, join_apart(seed, pattern)});
}

PlanRef Planner::join_apart(const PlanRef& seed, const LogicalRef& pattern) {
  if (const VariableSet read = substituted_in(*pattern); !read.empty() && !is_sealed(*pattern)) {
    return decorrelated_join(seed, read, {}, [&](const PlanRef& rows) { return push(rows, pattern); });
  }
  const PlanRef other = alone_for(pattern, {});
  return cheapest({best_hash_join(seed, other, {}), best_hash_join(other, seed, {})});
}

PlanRef Planner::best_hash_join(const PlanRef& probe, const PlanRef& build, const op::HashJoin& join) {
  if (!probe || !build) return nullptr;
  double rows = probe->rows * build->rows;
  for (const Variable variable : (probe->variables & build->variables).list()) {
    rows /= std::max(estimator_.distinct(variable, probe->rows), estimator_.distinct(variable, build->rows));
  }
  if (join.kind != JoinKind::inner) rows = join.kind == JoinKind::mark ? probe->rows : std::max(rows, probe->rows);
  const double penalty =
      (options_.join == PlanOptions::Join::merge ? cost::forbidden : 0) +
      (build->cost + build->rows * cost::buffered_row(*build)) * need_.building_surcharge(std::min(rows, 1e30));
  return with_extra_cost(cheapest(builder_.hash_joins(probe, build, join, {std::min(rows, 1e30)})), penalty);
}

PlanRef Planner::branch(const PlanRef& seed, const std::vector<Body>& bodies) {
  const auto branches = [&](const PlanRef& rows) {
    std::vector<PlanRef> plans;
    for (const Body& body : bodies) {
      plans.push_back(body(rows));
      if (!plans.back()) break;
    }
    return plans;
  };
  if (!seed) return builder_.unite(branches(nullptr));
  PlanRef forked = builder_.fork(seed, branches(PlanBuilder::outer(seed)));
  if (seed->correlated || (forked && !(builder_.distributed() && may_explore()))) return forked;
  return cheapest({forked, with_extra_cost(builder_.unite(branches(PlanBuilder::share(seed))), seed->cost)});
}

PlanRef Planner::plan(const PlanRef& seed, const logical::Union& form) {
  std::vector<Body> bodies;
  bodies.reserve(form.parts.size());
  for (const LogicalRef& part : form.parts) bodies.emplace_back([&](const PlanRef& rows) { return join(rows, part); });
  return branch(seed, bodies);
}

PlanRef Planner::plan(const PlanRef& seed, const logical::Extend& form) {
  // A new blank node or random number belongs to a row of the pattern, not to a row of its join.
  if (seed && !is_deterministic(form.expression) && substituted_.empty()) return nullptr;
  PlanRef input = join(seed, form.input);
  const Expr value = mark_exists(input, form.expression);
  return PlanBuilder::extend(input, form.variable, value);
}

}  // namespace asterism
