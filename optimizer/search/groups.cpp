// GROUP BY and aggregates.
#include "optimizer/search/counted_cycles.h"
#include "optimizer/search/early_aggregation.h"
#include "optimizer/search/exists.h"
#include "optimizer/search/index_order.h"
#include "optimizer/search/patterns.h"
#include "optimizer/search/subquery_keys.h"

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

/// The variable of which all the aggregates take the least value, or all the greatest.
std::optional<SortKey> common_extreme(const std::vector<AggregateCall>& aggregates) {
  std::optional<SortKey> common;
  for (const AggregateCall& call : aggregates) {
    const bool is_max = call.function == AggregateFunction::max;
    const auto* variable =
        is_max || call.function == AggregateFunction::min ? std::get_if<Variable>(&call.argument->form) : nullptr;
    if (variable == nullptr || (common && (common->variable != *variable || common->descending != is_max)))
      return std::nullopt;
    common = {*variable, is_max};
  }
  return common;
}

bool counts_every_row(const AggregateCall& call, const VariableSet& certain) {
  if (call.function != AggregateFunction::count || call.distinct) return false;
  const auto* variable = call.argument ? std::get_if<Variable>(&call.argument->form) : nullptr;
  return !call.argument || (variable != nullptr && certain.has(*variable));
}

class GroupPlanner {
 public:
  GroupPlanner(Planner& planner, const logical::Group& form)
      : planner_(planner),
        form_(form),
        keys_(form.keys),
        distinct_argument_(common_distinct_argument(form.aggregates)) {}

  Need need_below() const {
    Need need{.variables = keys_ | VariableSet(form_.times), .counts_suffice = true, .group_keys = keys_};
    for (const AggregateCall& call : form_.aggregates) {
      if (call.argument && !counts_every_row(call, form_.input->certain)) need.add(*call.argument);
    }
    return need;
  }

  Planned plan() const {
    const PlanRef rows = planner_.alone(form_.input, need_below());
    Planned best = of_rows(rows);
    best = planner_.better_of(best, cheapest({from_run_lengths(), from_distinct_keys(), from_first_row(best)}));
    if (planner_.effort.pays(best->cost, 5 * Effort::variant)) best = planner_.better_of(best, in_two_steps());
    if (!planner_.effort.pays(best->cost, 20 * Effort::variant)) return best;
    return planner_.better_of(best,
                              of_rows(with_rows(tallied_cycle(planner_, *form_.input, need_below()), rows->rows)));
  }

  Planned of_rows(Planned rows) const {
    for (const Variable count : form_.times) rows = PlanBuilder::weigh(rows, count);
    if (const Planned counted = by_distinct_values(rows)) return counted;
    if (distinct_argument_) rows = planner_.builder.distinct(PlanBuilder::project(rows, keys_ | *distinct_argument_));
    return aggregate(rows);
  }

 private:
  /// If all aggregates are DISTINCT over the same variables, the rows are distinct in those.
  Planned aggregate(Planned rows) const {
    op::Aggregate aggregate{keys_.list(), form_.aggregates};
    for (AggregateCall& call : aggregate.aggregates) {
      if (!rows || !call.argument) continue;
      call.distinct &= !distinct_argument_;
      const bool is_tuple = distinct_argument_ && std::holds_alternative<expr::Tuple>(call.argument->form);
      // The rows may have lost a variable of the pattern that is only counted.
      if (is_tuple || counts_every_row(call, rows->certain | form_.input->certain)) {
        call.argument.reset();
      } else {
        call.argument = mark_exists(planner_, rows, *call.argument, {});
      }
    }
    return rows.then([&](const PlanRef& input) { return planner_.builder.aggregate(input, std::move(aggregate)); });
  }

  /// COUNT(DISTINCT expression) would have one shard merge all values. As rows they are spread over the shards.
  Planned by_distinct_values(const Planned& rows) const {
    const PlanBuilder& builder = planner_.builder;
    if (!rows || !builder.distributed() || form_.aggregates.size() != 1 || rows->sharding.keeps_together(keys_))
      return NoPlan::does_not_apply;
    AggregateCall call = form_.aggregates.front();
    if (call.function != AggregateFunction::count || !call.distinct || !call.argument ||
        !std::holds_alternative<expr::Call>(call.argument->form) || has_exists(*call.argument))
      return NoPlan::does_not_apply;
    const Variable value = planner_.vocabulary.hidden("value");
    const Planned values = builder.extend(rows, value, *std::exchange(call.argument, Expr{value}));
    call.distinct = false;
    return builder.distinct(PlanBuilder::project(values, keys_ | VariableSet{value})).then([&](const PlanRef& input) {
      return builder.aggregate(input, {keys_.list(), {call}});
    });
  }

  /// Where the one key is a permutation's, each count is the length of a run.
  Planned from_run_lengths() const {
    const auto is_count = [&](const AggregateCall& call) { return counts_every_row(call, form_.input->certain); };
    if (keys_.size() != 1 || !form_.times.empty() || !std::ranges::all_of(form_.aggregates, is_count))
      return NoPlan::does_not_apply;
    if (form_.aggregates.empty()) return distinct_keys(planner_, *form_.input, form_.keys.front());
    const Variable count = form_.aggregates.front().result;
    Planned rows = distinct_keys(planner_, *form_.input, form_.keys.front(), count);
    for (const AggregateCall& call : std::span(form_.aggregates).subspan(1))
      rows = planner_.builder.extend(rows, call.result, {count});
    return rows;
  }

  Planned from_distinct_keys() const {
    const VariableSet read = distinct_argument_ ? keys_ | *distinct_argument_ : VariableSet{};
    if (read.size() != 1 || !form_.times.empty()) return NoPlan::does_not_apply;
    return aggregate(distinct_keys(planner_, *form_.input, read.list().front()));
  }

  /// The least or greatest value is in the first row of that order.
  Planned from_first_row(const Planned& plain) const {
    const std::optional<SortKey> extreme = common_extreme(form_.aggregates);
    if (!extreme || !keys_.empty() || !form_.times.empty()) return NoPlan::does_not_apply;
    if (!planner_.effort.pays(plain->cost, Effort::variant / 4)) return NoPlan::not_worth_trying;
    return key_by_key(planner_, form_.input, *extreme, 1, need_below()).then([&](const PlanRef& rows) {
      return aggregate(planner_.builder.sort(rows, {{*extreme}, 1, true}));
    });
  }

  Planned in_two_steps() const {
    const std::optional<logical::Group> split = aggregate_early(form_, planner_);
    if (!split) return NoPlan::does_not_apply;
    auto plan = std::make_shared<Plan>(*GroupPlanner(planner_, *split).plan());
    // A count that has become a sum of counts is still never an error.
    for (const AggregateCall& call : form_.aggregates) {
      if (call.function == AggregateFunction::count) plan->certain.add(call.result);
    }
    return plan;
  }

  Planner& planner_;
  const logical::Group& form_;
  const VariableSet keys_;
  const std::optional<VariableSet> distinct_argument_;
};

}  // namespace

Planned plan_form(const logical::Group& form, const PatternTask& task) {
  const GroupPlanner group(task.planner, form);
  if (!task.seed) return group.plan();
  return join_by_keys(task, form.input, VariableSet(form.keys) & form.input->certain, group.need_below(),
                      [&](const PlanRef& rows) { return group.of_rows(rows); });
}

}  // namespace asterism
