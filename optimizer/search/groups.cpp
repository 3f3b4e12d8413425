// GROUP BY and aggregates.
#include "optimizer/search/exists.h"
#include "optimizer/search/patterns.h"

namespace asterism {
namespace {

/// The variables over which all the aggregates are DISTINCT, if they agree on them.
std::optional<VariableSet> common_distinct_argument(const std::vector<AggregateCall>& aggregates) {
  std::optional<VariableSet> common;
  for (const AggregateCall& aggregate : aggregates) {
    if (!aggregate.distinct) return std::nullopt;
    const auto& form = aggregate.argument->form;
    if (!std::holds_alternative<Variable>(form) && !std::holds_alternative<expr::Tuple>(form)) return std::nullopt;
    const VariableSet variables = mentioned_variables(*aggregate.argument);
    if (common && *common != variables) return std::nullopt;
    common = variables;
  }
  return common;
}

Need need_below(const logical::Group& form) {
  Need need{.variables = VariableSet(form.keys), .counts_suffice = true, .group_keys = VariableSet(form.keys)};
  for (const AggregateCall& call : form.aggregates) {
    if (call.argument) need.variables |= mentioned_variables(*call.argument);
  }
  return need;
}

PlanRef aggregated(Planner& planner, Planned input, const logical::Group& form) {
  op::Aggregate aggregate{VariableSet(form.keys).list(), form.aggregates};
  if (const auto argument = common_distinct_argument(form.aggregates)) {
    input = planner.builder.distinct(PlanBuilder::project(input, VariableSet(form.keys) | *argument));
    for (AggregateCall& result : aggregate.aggregates) {
      result.distinct = false;
      if (std::holds_alternative<expr::Tuple>(result.argument->form)) result.argument.reset();
    }
  }
  for (AggregateCall& result : aggregate.aggregates) {
    if (!result.argument) continue;
    result.argument = mark_exists(planner, input, *result.argument, {});
    const auto* variable = std::get_if<Variable>(&result.argument->form);
    const bool counts_every_row = result.function == AggregateFunction::count && !result.distinct &&
                                  variable != nullptr && input->certain.has(*variable);
    if (counts_every_row) result.argument.reset();
  }
  return planner.builder.aggregate(input.plan(), std::move(aggregate));
}

}  // namespace

Planned plan_form(const logical::Group& form, const PatternTask& task) {
  if (task.seed) return NoPlan::changes_the_answer;
  return aggregated(task.planner, task.planner.alone(form.input, need_below(form)), form);
}

}  // namespace asterism
