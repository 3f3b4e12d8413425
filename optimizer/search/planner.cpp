#include "optimizer/search/planner.h"

#include <unordered_set>

#include "optimizer/plan/cost.h"
#include "optimizer/search/patterns.h"

namespace asterism {
namespace {

/// Whether the plan has a SERVICE outside `seed`. Plans share inputs, so each is looked at once.
bool calls_endpoint(const Plan& plan, const Plan& seed) {
  std::unordered_set<const Plan*> seen{&plan, &seed};
  for (std::vector<const Plan*> open{&plan}; !open.empty();) {
    const Plan* const next = open.back();
    open.pop_back();
    if (std::holds_alternative<op::Service>(next->op)) return true;
    for (const PlanRef& input : next->inputs) {
      if (seen.insert(input.get()).second) open.push_back(input.get());
    }
  }
  return false;
}

}  // namespace

bool is_sealed(const Logical& pattern) {
  return std::holds_alternative<logical::Table>(pattern.form) || std::holds_alternative<logical::Unpivot>(pattern.form);
}

PlanRef Planner::alone(const LogicalRef& pattern, const Need& need) {
  if (const auto found = planned_alone_.find(pattern); found != planned_alone_.end()) return found->second;
  const PlanRef planned = push(Seed::none(), pattern, {need}).plan();
  return planned_alone_[pattern] = planned;
}

Planned Planner::push(const Seed& seed, const LogicalRef& pattern, const Goal& goal) {
  stop.check();
  if (pattern->scoped.meets(seed.variables() - goal.substituted)) return NoPlan::changes_the_answer;
  effort.count(seed ? 1 : 0);
  return std::visit([&](const auto& form) { return plan_form(form, {*this, seed, pattern, goal}); }, pattern->form);
}

Planned Planner::join(const Seed& seed, const LogicalRef& pattern, const Goal& goal) {
  if (!seed) return alone(pattern, goal.need);
  const bool depends = !is_sealed(*pattern) && !goal.substituted_in(*pattern).empty();
  Planned pushed = depends || effort.has_budget() ? push(seed, pattern, goal) : NoPlan::not_worth_trying;
  if (!pushed) return join_apart(seed.rows(), pattern, goal);
  // The search of a conjunction has weighed hash joins already.
  const bool is_final = depends || std::holds_alternative<logical::Conjunction>(pattern->form);
  if (is_final || !effort.pays(pushed->cost - seed->cost)) return pushed;
  return better_of(join_apart(seed.rows(), pattern, goal), pushed);
}

Planned Planner::join_apart(const PlanRef& seed, const LogicalRef& pattern, const Goal& goal) {
  if (const VariableSet read = goal.substituted_in(*pattern); !read.empty() && !is_sealed(*pattern)) {
    return decorrelated_join(seed, read, {}, [&](const PlanRef& rows) { return push(rows, pattern, goal); }, goal.need);
  }
  const PlanRef other = alone(pattern, {});
  return cheapest({hash_join(seed, other, {}, goal.need), hash_join(other, seed, {}, goal.need)});
}

Planned Planner::hash_join(const Planned& probe, const Planned& build, const op::HashJoin& join, const Need& need) {
  if (!probe || !build) return probe ? build : probe;
  double rows = probe->rows * build->rows;
  for (const Variable variable : (probe->variables & build->variables).list()) {
    rows /= std::max(estimator.distinct(variable, probe->rows), estimator.distinct(variable, build->rows));
  }
  if (join.kind != JoinKind::inner) rows = join.kind == JoinKind::mark ? probe->rows : std::max(rows, probe->rows);
  rows = std::min(rows, 1e30);
  const double penalty = (options.join == PlanOptions::Join::merge ? cost::forbidden : 0) +
                         (build->cost + build->rows * cost::buffered_row(*build)) * need.building_surcharge(rows);
  return with_extra_cost(cheapest(builder.hash_joins(probe, build, join, {rows})), penalty);
}

Planned Planner::branch(const PlanRef& seed, const std::vector<Body>& bodies) {
  const auto branches = [&](const PlanRef& rows) {
    std::vector<Planned> plans;
    for (const Body& body : bodies) {
      if (!plans.emplace_back(body(rows))) break;
    }
    return plans;
  };
  Planned forked = builder.fork(seed, branches(PlanBuilder::outer(seed)));
  if (seed->correlated) return forked;
  // Within a fork, an endpoint cannot be sent the seed's bindings.
  if (forked && !calls_endpoint(*forked.plan(), *seed) &&
      !(builder.distributed() && effort.pays(forked->cost - seed->cost)))
    return forked;
  return cheapest({forked, with_extra_cost(builder.unite(branches(PlanBuilder::share(seed).plan())), seed->cost)});
}

Planned Planner::decorrelated_join(const PlanRef& input, const VariableSet& read, op::HashJoin how, const Body& body,
                                   const Need& need) {
  if (input->correlated) return NoPlan::breaks_the_loop;
  const VariableSet passed = read & input->variables;
  how.keys = passed & input->certain;
  Planned rows = input;
  // The body may bind what was unbound, so a copy remembers which row it ran for.
  for (const Variable variable : (passed - input->certain).list()) {
    const Variable copy = vocabulary.hidden("outer");
    rows = builder.extend(rows, copy, {variable});
    how.keys.add(copy);
  }
  const Planned shared = PlanBuilder::share(rows);
  const Planned results = builder.distinct(PlanBuilder::project(shared, passed | how.keys)).then(body);
  return with_extra_cost(hash_join(shared, results, how, need), rows->cost);
}

const ClosureRelation& Planner::closure_relation(const Box<Closure>& closure) {
  auto found = closures_.find(closure.get());
  if (found == closures_.end()) {
    Closure used = *closure;
    if (options.reach == PlanOptions::Reach::search) {
      used.index.reset();
      used.unindexed.reset();
    }
    ClosureRelation relation{estimator.estimate(used), vocabulary.hidden("start"), vocabulary.hidden("end")};
    found = closures_.emplace(closure.get(), std::pair(closure, std::move(relation))).first;
  }
  return found->second.second;
}

}  // namespace asterism
