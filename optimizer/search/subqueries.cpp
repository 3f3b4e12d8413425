#include <algorithm>
#include <utility>

#include "optimizer/logical/rewrites.h"
#include "optimizer/search/planner.h"

// The patterns that are planned on their own: tables, groups and solution modifiers.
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

Need need_below(const logical::Select& form, const Need& above) {
  if (!form.order.empty()) {
    const auto is_projected = [&](const SortKey& key) { return form.projection.has(key.variable); };
    return {form.projection, form.distinct && std::ranges::all_of(form.order, is_projected)};
  }
  Need need = form.offset != 0 || form.limit ? Need{} : above;
  if (form.limit) need.first_rows = static_cast<double>(form.offset) + static_cast<double>(*form.limit);
  return form.distinct ? Need{form.projection, true, need.first_rows} : need;
}

}  // namespace

PlanRef Planner::plan(const PlanRef& /*seed*/, const logical::Table& form) {
  auto table = std::make_shared<Plan>(*builder_.table(form.rows));
  if (table->certain == table->variables) table->sample = std::make_shared<const Sample>(sample_of(*form.rows));
  return table;
}

PlanRef Planner::plan(const PlanRef& /*seed*/, const logical::Group& form) {
  Need need{VariableSet(form.keys), true, std::nullopt, VariableSet(form.keys)};
  for (const AggregateCall& call : form.aggregates) {
    if (call.argument) need.variables |= mentioned_variables(*call.argument);
  }
  PlanRef input = alone_for(form.input, need);
  op::Aggregate aggregate{VariableSet(form.keys).list(), form.aggregates};
  if (const auto argument = common_distinct_argument(form.aggregates)) {
    input = builder_.distinct(PlanBuilder::project(input, VariableSet(form.keys) | *argument));
    for (AggregateCall& result : aggregate.aggregates) {
      result.distinct = false;
      if (std::holds_alternative<expr::Tuple>(result.argument->form)) result.argument.reset();
    }
  }
  for (AggregateCall& result : aggregate.aggregates) {
    if (!result.argument) continue;
    result.argument = mark_exists(input, *result.argument);
    const auto* variable = std::get_if<Variable>(&result.argument->form);
    const bool counts_every_row = result.function == AggregateFunction::count && !result.distinct &&
                                  variable != nullptr && input->certain.has(*variable);
    if (counts_every_row) result.argument.reset();
  }
  return builder_.aggregate(input, std::move(aggregate));
}

PlanRef Planner::plan(const PlanRef& seed, const logical::Select& form) {
  if (seed) {
    const VariableSet outer = std::exchange(substituted_, {});
    const PlanRef joined = push(seed, form.input);
    substituted_ = outer;
    return PlanBuilder::project(joined, seed->variables | form.projection);
  }
  // Across shards an OPTIONAL may have to be complete before its first row.
  const bool stops_early = builder_.distributed() && form.order.empty() && !form.distinct && form.limit &&
                           *form.limit <= UINT64_MAX - form.offset;
  const LogicalRef input = stops_early ? first_rows_of(form.input, form.offset + *form.limit) : form.input;
  VariableSet keys;
  for (const SortKey& key : form.order) keys.add(key.variable);
  PlanRef plan = alone_for(input, need_below(form, need_));
  const bool distinct_first = form.distinct && form.projection.includes(keys);
  plan = PlanBuilder::project(plan, form.projection | keys);
  if (distinct_first) plan = builder_.distinct(plan);
  if (!form.order.empty()) {
    op::Sort sort{form.order};
    const bool top_k = form.limit && *form.limit <= UINT64_MAX - form.offset && (distinct_first || !form.distinct);
    if (top_k) sort.limit = form.offset + *form.limit;
    plan = PlanBuilder::project(builder_.sort(plan, sort), form.projection);
  }
  if (form.distinct && !distinct_first) plan = builder_.distinct(plan);
  return form.offset != 0 || form.limit ? builder_.slice(plan, {form.offset, form.limit}) : plan;
}

PlanRef Planner::plan(const PlanRef& /*seed*/, const logical::Unpivot& form) {
  const PlanRef input = alone_for(form.input, {.first_rows = need_.first_rows});
  std::vector<PlanRef> branches;
  for (const std::vector<Slot>& row : form.templates) {
    PlanRef branch = PlanBuilder::outer(input);
    for (size_t i = 0; i < row.size(); ++i)
      branch = PlanBuilder::extend(branch, form.columns[i], to_expression(row[i]));
    branches.push_back(branch);
  }
  return PlanBuilder::project(builder_.fork(input, branches), VariableSet(form.columns));
}

}  // namespace asterism
