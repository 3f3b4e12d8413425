// Subqueries, and the solution modifiers: ORDER BY, DISTINCT, OFFSET and LIMIT.
#include "optimizer/search/patterns.h"

namespace asterism {
namespace {

Need need_below(const logical::Select& form, const Need& above) {
  if (!form.order.empty()) {
    const auto is_projected = [&](const SortKey& key) { return form.projection.has(key.variable); };
    return {form.projection, form.distinct && std::ranges::all_of(form.order, is_projected)};
  }
  Need need = form.offset != 0 || form.limit ? Need{} : above;
  if (form.limit) need.first_rows = static_cast<double>(form.offset) + static_cast<double>(*form.limit);
  return form.distinct ? Need{form.projection, true, need.first_rows} : need;
}

/// Whether it only projects, and hides none of these variables.
bool is_open_to(const logical::Select& form, const VariableSet& seeded) {
  return form.order.empty() && !form.distinct && form.offset == 0 && !form.limit &&
         !(form.input->mentioned - form.projection).meets(seeded);
}

Planned with_modifiers(const PlanBuilder& builder, Planned plan, const logical::Select& form) {
  VariableSet keys;
  for (const SortKey& key : form.order) keys.add(key.variable);
  const bool distinct_first = form.distinct && form.projection.includes(keys);
  plan = PlanBuilder::project(plan, form.projection | keys);
  if (distinct_first) plan = builder.distinct(plan);
  if (!form.order.empty()) {
    op::Sort sort{form.order};
    if (distinct_first || !form.distinct) sort.limit = form.rows_needed();
    plan = PlanBuilder::project(builder.sort(plan.plan(), sort), form.projection);
  }
  if (form.distinct && !distinct_first) plan = builder.distinct(plan);
  return form.offset != 0 || form.limit ? builder.slice(plan.plan(), {form.offset, form.limit}) : plan;
}

}  // namespace

Planned plan_form(const logical::Select& form, const PatternTask& task) {
  Planner& planner = task.planner;
  if (!task.seed)
    return with_modifiers(planner.builder, planner.alone(form.input, need_below(form, task.goal.need)), form);
  if (!is_open_to(form, task.seed->variables)) return NoPlan::changes_the_answer;
  return PlanBuilder::project(planner.push(task.seed, form.input, {task.goal.need}),
                              task.seed->variables | form.projection);
}

}  // namespace asterism
