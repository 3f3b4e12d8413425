#include "optimizer/plan/plan_builder.h"

#include "optimizer/plan/cost.h"

// The nodes that neither read the index, nor join, nor break a pipeline.
namespace asterism {
namespace {

/// The variables that are bound wherever the condition holds.
VariableSet proven_bound(const Expr& condition) {
  const auto* form = std::get_if<expr::Call>(&condition.form);
  if (form == nullptr) return {};
  if (form->function == Function::bound) return mentioned_variables(condition);
  VariableSet variables;
  if (form->function == Function::logical_and) {
    for (const Expr& argument : form->arguments) variables |= proven_bound(argument);
  }
  return variables;
}

}  // namespace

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

Planned PlanBuilder::filter(const Planned& input, const Expr& condition) const {
  if (!input) return input;
  auto plan = derive_plan(input, op::Filter{condition});
  plan->cost += cost::local_rows(*input) * evaluation_cost(condition);
  plan->rows *= selectivity(condition);
  plan->certain |= proven_bound(condition) & plan->variables;
  return plan;
}

Planned PlanBuilder::extend(const Planned& input, Variable variable, const Expr& expression) const {
  if (!input) return input;
  auto plan = derive_plan(input, op::Extend{variable, expression});
  plan->cost += cost::local_rows(*input) * evaluation_cost(expression);
  plan->variables.add(variable);
  if (input->certain.has(variable)) return plan;
  plan->sharding.by = plan->sharding.by - VariableSet{variable};
  const auto* copied = std::get_if<Variable>(&expression.form);
  const auto* constant = std::get_if<Constant>(&expression.form);
  if (constant != nullptr || (copied != nullptr && input->certain.has(*copied))) plan->certain.add(variable);
  const bool stored = constant != nullptr ? facts_.is_stored(*constant) : copied && !input->computed.has(*copied);
  if (!stored) plan->computed.add(variable);
  return plan;
}

Planned PlanBuilder::project(const Planned& input, const VariableSet& variables) {
  if (!input || variables.includes(input->variables)) return input;
  auto plan = derive_plan(input, op::Project{});
  for (VariableSet* set : {&plan->variables, &plan->certain, &plan->computed, &plan->sharding.by}) {
    *set = *set & variables;
  }
  if (plan->order && !variables.has(*plan->order)) plan->order.reset();
  return plan;
}

}  // namespace asterism
