#include "optimizer/search/join_scene.h"

#include "optimizer/plan/cost.h"
#include "optimizer/search/fewest_rows.h"

namespace asterism {
namespace {

bool was_applied(const JoinFilter& filter, const Joined& joined) {
  return joined.left.includes(filter.variables) || joined.right.includes(filter.variables);
}

/// Computes each dear side of a comparison before the joins that multiply its rows, and compares the results.
Expr with_sides_computed(const PlanBuilder& builder, Planned& plan, const JoinFilter& filter) {
  if (!filter.join || !filter.join->is_whole_filter) return filter.condition;
  expr::Call comparison = *as_comparison(filter.condition);
  for (size_t i = 0; i < 2; ++i) {
    const Comparand& side = filter.join->sides[i];
    if (evaluation_cost(side.expression) < cost::text_function) continue;
    if (!plan->variables.has(side.name)) {
      const Body compute = [&](const PlanRef& rows) { return builder.extend(rows, side.name, side.expression); };
      const Planned computed = below_multiplying_joins(plan.plan(), {side.variables, {side.name}, compute});
      if (!computed) continue;
      plan = computed;
    }
    comparison.arguments[i] = {side.name};
  }
  return {std::move(comparison)};
}

}  // namespace

Planned JoinScene::filtered(Planned plan, const Joined& joined) const {
  for (const JoinFilter& filter : graph.filters()) {
    if (!plan || !plan->certain.includes(filter.variables) || was_applied(filter, joined)) continue;
    if (std::ranges::count(joined.enforced, &filter) != 0) continue;
    const bool is_estimated = filter.equates_variables() || std::ranges::count(joined.guiding, &filter) != 0;
    const Expr condition = with_sides_computed(builder, plan, filter);
    plan = builder.filter(plan, condition, is_estimated ? 1 : filter.selectivity);
  }
  return plan;
}

void JoinScene::offer(Plans& out, const Planned& plan, const Joined& joined, double extra_cost) const {
  if (plan) out.push_back(with_extra_cost(filtered(plan, joined), extra_cost).plan());
}

Need JoinScene::need_of(RelationSet result) const {
  return need.counts_suffice ? Need{need.variables | graph.variables(graph.all() & ~result), true} : Need{};
}

Outcome JoinScene::outcome(RelationSet result, const Joined& joined) const {
  double rows = sizes.rows(result);
  const double unfiltered = rows;
  for (const JoinFilter& filter : graph.filters()) {
    // The query graph has counted it as a join.
    if (filter.equates_variables()) continue;
    const bool has_acted = was_applied(filter, joined) || std::ranges::count(joined.enforced, &filter) != 0 ||
                           std::ranges::count(joined.guiding, &filter) != 0;
    if (has_acted) rows *= filter.selectivity;
  }
  // A plan that counts on much less than one row takes any risk.
  return {std::max(rows, std::min(unfiltered, 1.0) / 10), need_of(result)};
}

PlanRef JoinScene::with_value_of(const PlanRef& input, const Comparand& side, Variable variable) const {
  if (input->certain.has(variable)) return input;
  const Planned extended = builder.extend(input, variable, side.expression);
  return (side.is_plain() ? extended : builder.filter(extended, is_bound(variable), 1)).plan();
}

PlanRef JoinScene::with_equals(PlanRef input, const VariableSet& wanted, Joined& joined) const {
  for (const JoinFilter& filter : graph.filters()) {
    if (!filter.join || filter.join->kind != JoinCondition::Kind::same_term ||
        std::ranges::count(joined.enforced, &filter) != 0)
      continue;
    const std::optional<size_t> known = filter.join->side_within(input->certain, wanted - input->variables);
    if (!known || !filter.join->sides[1 - *known].is_plain()) continue;
    input = with_value_of(input, filter.join->sides[*known], filter.join->sides[1 - *known].name);
    joined.enforced.push_back(&filter);
  }
  return input;
}

double JoinScene::surcharge(const Plan& built) const {
  if (!need.first_rows) return 0;
  const double rows = outcome(graph.all(), {graph.variables(graph.all())}).rows;
  return (built.cost + built.rows * cost::buffered_row(built)) * need.building_surcharge(rows);
}

double JoinScene::penalty(PlanOptions::Join join) const {
  return context.options.join == PlanOptions::Join::any || context.options.join == join ? 0 : cost::forbidden;
}

double JoinScene::penalty(ReachStrategy strategy, Direction direction) const {
  using enum PlanOptions::Reach;
  const PlanOptions::Reach used = strategy == ReachStrategy::test    ? test
                                  : strategy == ReachStrategy::match ? match
                                  : direction == Direction::forward  ? forward
                                                                     : backward;
  const PlanOptions::Reach wanted = context.options.reach;
  return wanted == any || wanted == search || wanted == used ? 0 : 4 * cost::forbidden;
}

}  // namespace asterism
