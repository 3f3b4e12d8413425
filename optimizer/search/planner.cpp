#include "optimizer/search/planner.h"

#include <utility>

#include "optimizer/plan/cost.h"

namespace asterism {
namespace {

/// Whether the pattern's rows do not depend on what it is joined with or substituted by.
bool is_sealed(const Logical& pattern) {
  return std::holds_alternative<logical::Table>(pattern.form) || std::holds_alternative<logical::Group>(pattern.form) ||
         std::holds_alternative<logical::Select>(pattern.form) ||
         std::holds_alternative<logical::Unpivot>(pattern.form);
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
  if (seed && (is_sealed(*pattern) || pattern->scoped.meets(seed->variables - substituted_))) return nullptr;
  plans_weighed_ += seed ? 1 : 0;
  const Need outer = need_;
  if (!passes_need_on(*pattern) && need_.counts_suffice) need_.variables |= pattern->mentioned | pattern->variables;
  PlanRef planned = std::visit([&](const auto& form) { return plan(seed, form); }, pattern->form);
  need_ = outer;
  return planned;
}

PlanRef Planner::join(const PlanRef& seed, const LogicalRef& pattern) {
  if (!seed) return alone(pattern);
  const bool depends = !substituted_in(*pattern).empty();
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

Relation Planner::relation_of(const Box<Closure>& closure) {
  auto found = closures_.find(closure.get());
  if (found == closures_.end()) {
    Closure used = *closure;
    if (options_.reach == PlanOptions::Reach::search) used.index.reset();
    ClosureRelation relation{estimator_.estimate(used), vocabulary_.hidden("start"), vocabulary_.hidden("end")};
    found = closures_.emplace(closure.get(), std::pair(closure, std::move(relation))).first;
  }
  Relation relation = Relation::of(found->second.second);
  // A substituted end matches itself even if it is no node, so it cannot come from a scan of the nodes.
  const VariableSet ends =
      mentioned_variables(to_expression(closure->subject)) | mentioned_variables(to_expression(closure->object));
  if (closure->reflexive) relation.substituted = ends & substituted_;
  return relation;
}

Relation Planner::relation_of(const LogicalRef& part) {
  if (is_sealed(*part)) return Relation::of(PlannedRelation{alone(part)}, estimator_);
  const VariableSet substituted = substituted_in(*part);
  const auto pushed = [this, part, required = !substituted.empty()](const PlanRef& rows) {
    return required ? join(rows, part) : may_explore() ? push(rows, part) : nullptr;
  };
  Relation relation = Relation::of(PlannedRelation{alone(part), pushed}, estimator_);
  relation.substituted = substituted;
  return relation;
}

PlanRef Planner::plan(const PlanRef& seed, const logical::Conjunction& form) {
  for (const Expr& filter : form.filters) need_.variables |= mentioned_variables(filter);
  const Need own_need = need_;
  for (const auto& triple : form.triples) need_.variables |= triple->variables();
  for (const auto& closure : form.closures) need_.variables |= closure->variables();
  for (const LogicalRef& part : form.parts) need_.variables |= part->variables;
  if (seed) need_.variables |= seed->variables;
  if (seed || form.triples.size() + form.closures.size() + form.parts.size() > 1) need_.first_rows.reset();

  std::vector<Relation> relations;
  if (seed) relations.push_back(Relation::of(PlannedRelation{seed}, estimator_));
  for (const auto& triple : form.triples) relations.push_back(Relation::of(estimator_.estimate(triple)));
  for (const auto& closure : form.closures) relations.push_back(relation_of(closure));
  for (const LogicalRef& part : form.parts) relations.push_back(relation_of(part));
  if (relations.empty()) relations.push_back(Relation::of(PlannedRelation{builder_.unit()}, estimator_));

  std::vector<JoinFilter> early;
  std::vector<Expr> late;
  for (const Expr& filter : form.filters) {
    const auto* guard = std::get_if<expr::NodeGuard>(&filter.form);
    if (guard != nullptr && guard->ends.meets(substituted_)) continue;
    const Expr& condition = guard != nullptr ? *guard->test : filter;
    const VariableSet variables = mentioned_variables(condition);
    if (variables.empty() || has_exists(condition) || !is_deterministic(condition)) {
      late.push_back(condition);
    } else {
      early.push_back({condition, variables});
    }
  }
  PlanRef plan = JoinOrder({builder_, estimator_, sampler_, options_, stop_, plans_weighed_}, own_need)
                     .plan(std::move(relations), early, seed != nullptr);
  for (const JoinFilter& rest : early) plan = PlanBuilder::filter(plan, rest.condition);
  for (const Expr& condition : late) plan = filter(plan, condition);
  return plan;
}

PlanRef Planner::plan(const PlanRef& seed, const logical::Union& form) {
  const auto branches = [&](const PlanRef& rows) {
    std::vector<PlanRef> plans;
    for (const LogicalRef& part : form.parts) {
      plans.push_back(join(rows, part));
      if (!plans.back()) break;
    }
    return plans;
  };
  if (!seed) return builder_.unite(branches(nullptr));
  PlanRef forked = builder_.fork(seed, branches(PlanBuilder::outer(seed)));
  if (seed->correlated || (forked && !(builder_.distributed() && may_explore()))) return forked;
  return cheapest({forked, with_extra_cost(builder_.unite(branches(PlanBuilder::share(seed))), seed->cost)});
}

PlanRef Planner::plan(const PlanRef& seed, const logical::Extend& form) {
  // A new blank node or random number belongs to a row of the pattern, not to a row of its join.
  if (seed && !is_deterministic(form.expression) && substituted_.empty()) return nullptr;
  PlanRef input = join(seed, form.input);
  const Expr value = mark_exists(input, form.expression);
  return PlanBuilder::extend(input, form.variable, value);
}

}  // namespace asterism
