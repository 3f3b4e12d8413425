#include "optimizer/search/dependent_joins.h"

#include "optimizer/plan/cost.h"
#include "optimizer/search/exists.h"
#include "optimizer/search/patterns.h"

namespace asterism {
namespace {

Planned in_each_rows_loop(Planner& planner, const PlanRef& input, const DependentJoin& join) {
  const double penalty = planner.options.join == PlanOptions::Join::hash ? cost::forbidden : 0;
  const Body in_loop = [&](const PlanRef& rows) {
    return with_extra_cost(planner.builder.apply(rows, join.body(PlanBuilder::outer(rows)), join.how), penalty);
  };
  Planned fused = in_loop(input);
  // The body cannot ship, but the rows can go to where it finds its triples.
  for (const Variable key : (join.read & input->certain).list()) {
    if (fused || input->correlated || !planner.effort.has_budget()) break;
    if (const PlanRef moved = planner.builder.at_owner(input, key).plan(); moved != input) fused = in_loop(moved);
  }
  return fused;
}

/// The condition sees both sides, and may guide their join.
Planned join_where(Planner& planner, const PlanRef& seed, const LogicalRef& pattern, const Expr& condition,
                   const Goal& goal) {
  const auto* form = std::get_if<logical::Conjunction>(&pattern->form);
  if (form != nullptr && !pattern->scoped.meets(seed->variables - goal.substituted) && planner.effort.has_budget()) {
    logical::Conjunction filtered = *form;
    std::ranges::move(conjuncts_of(condition), std::back_inserter(filtered.filters));
    // Planner::push would refuse this, as the filters read the seed. Here that is just what they are meant to do.
    if (Planned pushed = plan_form(filtered, {planner, seed, make_logical(filtered), goal})) return pushed;
  }
  return filter_rows(planner, planner.join(seed, pattern, goal), condition, goal);
}

/// Marks the rows of `left` that MINUS removes.
class MinusPlanner {
 public:
  MinusPlanner(Planner& planner, const logical::Minus& form, const Goal& goal)
      : planner_(planner),
        right_(form.right),
        goal_(goal),
        shared_(form.shared - goal.substituted),
        substituted_(goal.substituted_in(*form.right)) {}

  Planned remove_from(const PlanRef& left) {
    if (shared_.empty()) return left;
    anti_.mark = planner_.vocabulary.hidden("removed");
    const bool always_overlap = shared_.meets(left->certain & right_->certain);
    const bool has_one_key = shared_.size() == 1 && substituted_.empty();
    const Planned marked = always_overlap ? mark_compatible(left)
                           : has_one_key  ? mark_by_key(left)
                                          : mark_overlapping(left);
    return planner_.builder.filter(marked, negation(is_bound(anti_.mark)));
  }

 private:
  Planned removers(const PlanRef& rows) const {
    return planner_.join(rows, right_, {{.counts_suffice = true}, goal_.substituted});
  }

  Planned mark_compatible(const PlanRef& left) const {
    const Body body = [&](const PlanRef& rows) { return removers(rows); };
    const auto apart = [&] {
      return substituted_.empty() ? planner_.hash_join(left, planner_.alone(right_, {}), anti_, goal_.need)
                                  : planner_.decorrelated_join(left, substituted_, anti_, body, goal_.need);
    };
    return plan_dependent_join(planner_, left, {{JoinKind::mark, anti_.mark}, right_->mentioned, body, apart},
                               goal_.need);
  }

  /// As a key, an unbound value is identical to none of the bound ones that remain on the right.
  Planned mark_by_key(const PlanRef& left) {
    anti_.keys = shared_;
    const Planned bound = planner_.builder.filter(planner_.alone(right_, {}), is_bound(shared_.list().front()));
    return planner_.hash_join(left, bound, anti_, goal_.need);
  }

  /// Each side keeps copies of the shared variables, from which the condition sees what both had bound.
  Planned mark_overlapping(Planned left) {
    std::vector<std::pair<Variable, Variable>> right_copies;
    std::vector<Expr> overlaps;
    for (const Variable variable : shared_.list()) {
      const Variable left_copy = planner_.vocabulary.hidden("left");
      const Variable right_copy = planner_.vocabulary.hidden("right");
      left = planner_.builder.extend(left, left_copy, {variable});
      right_copies.emplace_back(right_copy, variable);
      overlaps.push_back(call(Function::logical_and, {is_bound(left_copy), is_bound(right_copy)}));
    }
    anti_.condition = connect(Function::logical_or, std::move(overlaps));
    const auto with_copies = [&](Planned right) {
      for (const auto& [copy, variable] : right_copies) right = planner_.builder.extend(right, copy, {variable});
      return right;
    };
    if (substituted_.empty())
      return planner_.hash_join(left, with_copies(planner_.alone(right_, {})), anti_, goal_.need);
    return planner_.decorrelated_join(
        left.plan(), substituted_, anti_, [&](const PlanRef& rows) { return with_copies(removers(rows)); }, goal_.need);
  }

  Planner& planner_;
  const LogicalRef& right_;
  const Goal& goal_;
  const VariableSet shared_;
  const VariableSet substituted_;
  op::HashJoin anti_{.kind = JoinKind::mark};
};

}  // namespace

Planned plan_dependent_join(Planner& planner, const PlanRef& input, const DependentJoin& join, const Need& need) {
  const auto apart = [&] { return join.apart ? join.apart() : NoPlan::changes_the_answer; };
  // A pattern is planned alone only once, so that is the way out when the budget is spent.
  if (!planner.effort.has_budget()) {
    if (Planned planned = apart()) return planned;
  }
  Planned fused = in_each_rows_loop(planner, input, join);
  if (fused && !planner.effort.pays(fused->cost - input->cost)) return fused;
  const op::HashJoin how{.kind = join.how.kind, .mark = join.how.mark};
  return cheapest({apart(), fused, planner.decorrelated_join(input, join.read, how, join.body, need)});
}

Planned where_fewest(Planner& planner, const PlanRef& input, const VariableSet& read, const Body& test) {
  // A second try plans the test's patterns again, which multiplies with their nesting.
  const Planned early =
      planner.effort.has_budget() ? below_multiplying_joins(input, {read, {}, test}) : NoPlan::not_worth_trying;
  return early ? early : test(input);
}

Planned plan_form(const logical::Optional& form, const PatternTask& task) {
  Planner& planner = task.planner;
  const VariableSet tested = form.condition ? mentioned_variables(*form.condition) : VariableSet{};
  const VariableSet read = form.right->mentioned | tested;
  return planner.join(task.seed, form.left, task.goal.reading(read)).then([&](const PlanRef& left) {
    const Goal goal = task.goal.reading(tested);
    DependentJoin join{{JoinKind::left}, read, [&](const PlanRef& rows) {
                         return form.condition ? join_where(planner, rows, form.right, *form.condition, goal)
                                               : planner.join(rows, form.right, goal);
                       }};
    if (goal.substituted_in(*form.right).empty() && !(form.condition && has_exists(*form.condition))) {
      join.apart = [&] {
        const op::HashJoin how{.kind = JoinKind::left, .condition = form.condition};
        return planner.hash_join(left, planner.alone(form.right, {}), how, goal.need);
      };
    }
    return plan_dependent_join(planner, left, join, goal.need);
  });
}

Planned plan_form(const logical::Minus& form, const PatternTask& task) {
  const Planned left = task.planner.join(task.seed, form.left, task.goal.reading(form.right->mentioned));
  const Body remove = [&](const PlanRef& rows) {
    return MinusPlanner(task.planner, form, task.goal).remove_from(rows);
  };
  return left.then(
      [&](const PlanRef& rows) { return where_fewest(task.planner, rows, form.right->mentioned, remove); });
}

}  // namespace asterism
