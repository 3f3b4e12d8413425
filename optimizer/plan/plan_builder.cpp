#include "optimizer/plan/plan_builder.h"

#include "optimizer/plan/cost.h"
#include "optimizer/ranges/filter_ranges.h"

// The nodes that neither read the index, nor join, nor break a pipeline.
namespace asterism {

std::shared_ptr<Plan> derive_plan(const Planned& input, op::Operator op) {
  return std::make_shared<Plan>(Plan{static_cast<const Properties&>(*input), std::move(op), {input.plan()}});
}

std::shared_ptr<Plan> source_plan(op::Operator op, const VariableSet& variables, double rows, Sharding sharding) {
  auto plan = std::make_shared<Plan>(Plan{
      {.variables = variables, .certain = variables, .sharding = std::move(sharding), .rows = rows}, std::move(op)});
  start_pipeline(*plan);
  plan->cost += cost::local_rows(*plan) * cost::row;
  return plan;
}

void set_joined_rows(Plan& plan, double rows, bool counted) {
  if (counted && rows > plan.rows) plan.weight *= rows / std::max(1.0, plan.rows);
  plan.weight = std::clamp(plan.weight, 1.0, std::max(1.0, rows));
  plan.rows = rows;
}

void start_pipeline(Plan& plan) {
  plan.source_rows = plan.rows;
  plan.depth = 1;
  plan.cost += cost::pipeline;
}

Planned with_extra_cost(const Planned& plan, double cost) {
  if (!plan || cost == 0) return plan;
  auto copy = std::make_shared<Plan>(*plan);
  copy->cost += cost;
  return copy;
}

Planned with_rows(const Planned& plan, double rows) {
  if (!plan) return plan;
  auto copy = std::make_shared<Plan>(*plan);
  copy->rows = rows;
  return copy;
}

PlanRef kept_in_order(const PlanRef& plan, double cost) {
  auto copy = std::make_shared<Plan>(*plan);
  copy->sorted = true;
  copy->cost = cost;
  return copy;
}

PlanRef PlanBuilder::table(const Box<ConstantRows>& rows, bool by_owner) const {
  by_owner = by_owner && distributed();
  const Sharding sharding = by_owner ? Sharding{.by = {rows->columns.front()}} : Sharding{Sharding::Kind::first_shard};
  auto plan = source_plan(op::Table{rows, by_owner}, VariableSet(rows->columns), rows->count, sharding);
  VariableSet gaps;
  for (size_t i = 0; i < rows->cells.size(); ++i) {
    const std::optional<Constant>& cell = rows->cells[i];
    if (!cell || !facts_.is_stored(*cell)) (cell ? plan->computed : gaps).add(rows->columns[i % rows->columns.size()]);
  }
  plan->certain = plan->variables - gaps;
  return plan;
}

PlanRef PlanBuilder::outer(const PlanRef& of) {
  auto plan = std::make_shared<Plan>(Plan{static_cast<const Properties&>(*of), op::Outer{}});
  plan->correlated = true;
  plan->cost = 0;
  return plan;
}

double PlanBuilder::decoding(const Properties& rows, Variable variable, double cost_per_term) const {
  // An expression of one variable remembers its results for about so many terms, and always for the last one.
  constexpr double remembered_terms = 1000;
  const double passing = cost::local_rows(rows);
  const double terms = std::min(passing, estimator_.distinct(variable, rows.rows));
  if (rows.order == variable || terms < remembered_terms) return passing * 2 * cost::row + terms * cost_per_term;
  return passing * (cost_per_term + cost::scattered_term);
}

double PlanBuilder::evaluation(const Properties& rows, const Expr& expression) const {
  const double once = evaluation_cost(expression);
  if (once >= cost::text_function) {
    const std::vector<Variable> read = mentioned_variables(expression).list();
    if (read.size() == 1) return decoding(rows, read.front(), once);
  }
  return cost::local_rows(rows) * once;
}

Planned PlanBuilder::filter(const Planned& input, const Expr& condition, std::optional<double> passing) const {
  if (!input) return input;
  op::Filter filter{condition};
  const VariableSet read = mentioned_variables(condition);
  if (read.size() == 1 && (input->certain - input->computed).includes(read) && is_deterministic(condition) &&
      range_use(condition) == RangeUse::test) {
    filter.by_id = read.list().front();
  }
  auto plan = derive_plan(input, std::move(filter));
  plan->cost += evaluation(*input, condition);
  plan->rows *= passing ? *passing : selectivity(condition);
  plan->certain |= required_variables(condition) & plan->variables;
  return plan;
}

Planned PlanBuilder::weigh(const Planned& input, Variable count) {
  return input ? derive_plan(input, op::Weigh{count}) : input;
}

Planned PlanBuilder::extend(const Planned& input, Variable variable, const Expr& expression) const {
  if (!input) return input;
  auto plan = derive_plan(input, op::Extend{variable, expression});
  plan->cost += evaluation(*input, expression);
  plan->variables.add(variable);
  if (input->certain.has(variable)) return plan;
  plan->sharding.forget({variable});
  const auto* copied = std::get_if<Variable>(&expression.form);
  const auto* constant = std::get_if<Constant>(&expression.form);
  if (always_has_a_value(expression, input->certain)) plan->certain.add(variable);
  const bool stored = constant != nullptr ? facts_.is_stored(*constant) : copied && !input->computed.has(*copied);
  if (!stored) plan->computed.add(variable);
  return plan;
}

Planned PlanBuilder::project(const Planned& input, const VariableSet& variables) {
  if (!input || variables.includes(input->variables)) return input;
  auto plan = derive_plan(input, op::Project{});
  for (VariableSet* set : {&plan->variables, &plan->certain, &plan->computed}) *set = *set & variables;
  plan->sharding.keep_only(variables);
  if (plan->order && !variables.has(*plan->order)) plan->order.reset();
  return plan;
}

}  // namespace asterism
