// The patterns that add or repeat rows and columns, and join nothing themselves.
#include "optimizer/search/exists.h"
#include "optimizer/search/patterns.h"

namespace asterism {

Planned plan_form(const logical::Union& form, const PatternTask& task) {
  Planner& planner = task.planner;
  if (!task.seed) {
    std::vector<Planned> parts;
    parts.reserve(form.parts.size());
    for (const LogicalRef& part : form.parts) parts.emplace_back(planner.alone(part, task.goal.need));
    return planner.builder.unite(parts);
  }
  std::vector<Body> bodies;
  bodies.reserve(form.parts.size());
  for (const LogicalRef& part : form.parts) {
    bodies.emplace_back([&](const PlanRef& rows) { return planner.join(rows, part, task.goal); });
  }
  return planner.branch(task.seed.rows(), bodies);
}

Planned plan_form(const logical::Extend& form, const PatternTask& task) {
  // A new blank node or random number belongs to a row of the pattern, not to a row of its join.
  const bool is_fresh = !is_deterministic(form.expression);
  if (task.seed && is_fresh && task.goal.substituted.empty()) return NoPlan::changes_the_answer;

  const VariableSet read = mentioned_variables(form.expression);
  Goal below = task.goal;
  below.need.add(form.expression);
  if (below.need.group_keys.has(form.variable)) below.need.group_keys |= read;
  Planned input = task.planner.join(task.seed, form.input, below);
  const Expr value = mark_exists(task.planner, input, form.expression, below);
  const Body assign = [&](const PlanRef& rows) { return task.planner.builder.extend(rows, form.variable, value); };
  const bool can_move =
      input && !is_fresh && !input->variables.has(form.variable) && std::holds_alternative<expr::Call>(value.form);
  const Planned early =
      can_move ? below_multiplying_joins(input.plan(), {read | mentioned_variables(value), {form.variable}, assign})
               : NoPlan::does_not_apply;
  return early ? early : input.then(assign);
}

Planned plan_form(const logical::Table& form, const PatternTask& task) {
  if (task.seed) return NoPlan::does_not_apply;
  auto table = std::make_shared<Plan>(*task.planner.builder.table(form.rows));
  if (table->certain == table->variables) table->sample = std::make_shared<const Sample>(sample_of(*form.rows));
  return table;
}

Planned plan_form(const logical::Unpivot& form, const PatternTask& task) {
  if (task.seed) return NoPlan::changes_the_answer;
  const PlanBuilder& builder = task.planner.builder;
  const PlanRef input = task.planner.alone(form.input, {.first_rows = task.goal.need.first_rows});
  std::vector<Planned> branches;
  for (const std::vector<Slot>& row : form.templates) {
    Planned& branch = branches.emplace_back(PlanBuilder::outer(input));
    for (size_t i = 0; i < row.size(); ++i) branch = builder.extend(branch, form.columns[i], to_expression(row[i]));
  }
  return PlanBuilder::project(builder.fork(input, branches), VariableSet(form.columns));
}

}  // namespace asterism
