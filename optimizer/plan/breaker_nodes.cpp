#include "optimizer/logical/closure_index.h"
#include "optimizer/plan/cost.h"
#include "optimizer/plan/entry.h"
#include "optimizer/plan/plan_builder.h"

// The nodes at which one pipeline ends and another begins.
namespace asterism {
namespace {

constexpr uint32_t max_pipeline_depth = 14;

uint64_t saturating_sum(uint64_t a, uint64_t b) { return a > UINT64_MAX - b ? UINT64_MAX : a + b; }

std::shared_ptr<Plan> breaker_plan(const Planned& input, op::Operator op, double rows, double cost_per_row) {
  auto plan = derive_plan(input, std::move(op));
  plan->cost += cost::local_rows(*input) * cost_per_row;
  plan->rows = rows;
  if (!std::holds_alternative<op::Exchange>(plan->op)) plan->weight = 1;
  start_pipeline(*plan);
  return plan;
}

}  // namespace

Sharding PlanBuilder::sharding_at(op::Exchange exchange, const Sharding& from) const {
  switch (exchange.destination) {
    case Destination::same_shard: break;
    case Destination::owner: return {.by = {exchange.variable}, .spread = estimator_.spread(exchange.variable)};
    case Destination::every_shard: return {Sharding::Kind::replicated};
    case Destination::first_shard: return {Sharding::Kind::first_shard};
  }
  return from;
}

Planned PlanBuilder::exchange(const Planned& input, op::Exchange exchange) const {
  if (!input) return input;
  if (input->correlated) return NoPlan::breaks_the_loop;
  if (exchange.destination == Destination::same_shard) return input;
  const double copies = exchange.destination == Destination::every_shard ? shards_ - 1
                        : exchange.destination == Destination::owner
                            ? estimator_.moving_share(input->sharding.by, exchange.variable)
                            : 1 - 1 / shards_;
  auto plan =
      breaker_plan(input, exchange, input->rows, cost::buffered_row(*input) + copies * cost::shipped_row(*input));
  plan->sharding = sharding_at(exchange, input->sharding);
  plan->cost += cost::round + cost::local_rows(*plan) * cost::row;
  plan->sorted = false;
  return plan;
}

Planned PlanBuilder::at_owner(const Planned& input, Variable variable) const {
  if (!input || !distributed() || input->sharding.by.has(variable)) return input;
  return exchange(input, {Destination::owner, variable});
}

Planned PlanBuilder::at_every_shard(const Planned& input) const {
  return distributed() ? exchange(input, {Destination::every_shard}) : input;
}

Planned PlanBuilder::at_first_shard(const Planned& input) const {
  if (!input || !distributed() || input->sharding.kind == Sharding::Kind::first_shard) return input;
  return exchange(input, {Destination::first_shard});
}

bool starves_threads(const Properties& rows) { return rows.source_rows < 4 && rows.rows / rows.weight > 4096; }

PlanRef among_threads(const PlanRef& input) {
  auto plan = derive_plan(input, op::Exchange{Destination::same_shard});
  plan->source_rows = plan->rows;
  plan->depth = 1;
  return plan;
}

PlanRef PlanBuilder::ready_to_loop(const Planned& input) const {
  if (input->correlated || input->sharding.kind == Sharding::Kind::replicated) return input.plan();
  return input->depth >= max_pipeline_depth || starves_threads(*input) ? among_threads(input.plan()) : input.plan();
}

op::Exchange PlanBuilder::meeting_place(const Properties& input, const VariableSet& keys) const {
  if (!distributed() || input.sharding.keeps_together(keys)) {
    return {Destination::same_shard};
  }
  const std::vector<Variable> candidates = (keys & input.variables).list();
  if (candidates.empty()) return {Destination::first_shard};
  return {Destination::owner,
          std::ranges::max(candidates, {}, [&](Variable key) { return estimator_.distinct(key, input.rows); })};
}

double PlanBuilder::groups(const Properties& input, const VariableSet& keys) const {
  double count = 1;
  for (const Variable key : keys.list()) count = std::min(input.rows, count * estimator_.distinct(key, input.rows));
  return count;
}

double PlanBuilder::later_shipping(const Properties& rows, const Need& need) const {
  if (!distributed()) return 0;
  const double busiest = cost::local_rows(rows);
  double total = busiest * cost::later_row;
  if (need.group_keys.meets(rows.variables)) {
    if (!rows.sharding.keeps_together(need.group_keys))
      total += cost::round + std::min(busiest, groups(rows, need.group_keys & rows.variables)) * cost::shipped_group;
  } else if (rows.sharding.by.empty()) {
    // A join that follows could not take the rows where they are.
    total += cost::round / 2 + busiest * cost::row;
  }
  return total;
}

Planned PlanBuilder::share(const Planned& input) {
  if (!input) return input;
  if (input->correlated) return NoPlan::breaks_the_loop;
  auto plan = breaker_plan(input, op::Share{}, input->rows, 0);
  plan->cost = cost::local_rows(*input) * cost::buffered_row(*input);
  plan->sorted = false;
  return plan;
}

Planned PlanBuilder::distinct(const Planned& input) const {
  if (!input) return input;
  const double rows = groups(*input, input->variables);
  const double cost_per_row = 8 + cost::buffered_row(*input) + cost::random_read(rows);
  const op::Exchange place = meeting_place(*input, input->variables);
  // Where most rows are duplicates, each shard drops its own before it ships.
  const bool early =
      place.destination != Destination::same_shard && !input->correlated && rows * shards_ * 2 < input->rows;
  const Planned placed =
      exchange(early ? breaker_plan(input, op::Distinct{}, rows * shards_, cost_per_row) : input, place);
  return placed ? breaker_plan(placed, op::Distinct{}, rows, cost_per_row) : placed;
}

PlanRef PlanBuilder::aggregate(const PlanRef& input, op::Aggregate aggregate) const {
  const VariableSet keys(aggregate.keys);
  aggregate.merge_at = meeting_place(*input, keys);
  const double rows = groups(*input, keys);
  auto plan = breaker_plan(input, aggregate, rows, 3 + cost::random_read(rows));
  plan->sharding = sharding_at(aggregate.merge_at, input->sharding);
  if (keys.empty()) plan->sharding = {Sharding::Kind::first_shard};
  for (VariableSet* set : {&plan->variables, &plan->certain, &plan->computed}) *set = *set & keys;
  plan->sharding.keep_only(keys);
  for (const AggregateCall& result : aggregate.aggregates) {
    if (result.argument) plan->cost += evaluation(*input, *result.argument);
    plan->variables.add(result.result);
    plan->computed.add(result.result);
    if (result.function == AggregateFunction::count) plan->certain.add(result.result);
  }
  plan->order.reset();
  plan->sorted = false;
  return plan;
}

PlanRef PlanBuilder::sort(const PlanRef& input, op::Sort sort) const {
  const double kept = std::min<double>(input->rows, sort.limit.value_or(UINT64_MAX));
  // Once a sort with a limit has its first rows, one comparison turns most of the others away.
  const double cost_per_row =
      3 + (7 + 2 * cost::binary_search(kept)) * std::min(1.0, (256 + 10 * kept) / std::max(1.0, input->rows));
  sort.presorted &= input->sorted && sort.limit;
  Planned gathered = at_first_shard(input);
  if (gathered.plan() != input && sort.limit) {
    gathered = at_first_shard(breaker_plan(input, sort, std::min(input->rows, kept * shards_), cost_per_row));
    sort.presorted = false;
  }
  auto plan = breaker_plan(gathered, sort, kept, cost_per_row);
  plan->sorted = true;
  plan->order.reset();
  return plan;
}

Planned PlanBuilder::skipping(const PlanRef& rows, uint64_t skipped) const {
  auto plan = std::make_shared<Plan>(*rows);
  plan->rows = std::max(0.0, rows->rows - static_cast<double>(skipped));
  if (std::holds_alternative<op::Project>(plan->op)) {
    return skipping(rows->inputs.front(), skipped).then([&](const PlanRef& scan) {
      plan->inputs = {scan};
      return plan;
    });
  }
  auto* scan = std::get_if<op::Scan>(&plan->op);
  if (scan == nullptr || scan->range || distributed()) return NoPlan::does_not_apply;
  const TriplePattern& pattern = *scan->pattern;
  const bool matches_every_row = pattern.reads_every_graph() && !pattern.repeats_a_variable() &&
                                 !enter({scan->pattern}, scan->permutation, {}).filters &&
                                 ignores_graphs(pattern, facts_);
  if (!matches_every_row) return NoPlan::does_not_apply;
  scan->skipped = skipped;
  return plan;
}

PlanRef PlanBuilder::slice(const PlanRef& input, const op::Slice& slice) const {
  if (!slice.within.empty()) return breaker_plan(at_first_shard(input), slice, input->rows, cost::group_change);
  if (const Planned skipped = slice.offset != 0 ? skipping(input, slice.offset) : NoPlan::does_not_apply)
    return this->slice(skipped.plan(), {0, slice.limit});
  const uint64_t needed = saturating_sum(slice.offset, slice.limit.value_or(UINT64_MAX));
  const double kept = std::min<double>(input->rows, needed);
  Planned gathered = at_first_shard(input);
  if (gathered.plan() != input && slice.limit) {
    gathered = at_first_shard(breaker_plan(input, op::Slice{0, needed}, std::min(input->rows, kept * shards_), 0));
  }
  return breaker_plan(gathered, slice, std::max(0.0, kept - static_cast<double>(slice.offset)), 0);
}

}  // namespace asterism
