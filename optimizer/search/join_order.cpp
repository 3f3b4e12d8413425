#include "optimizer/search/join_order.h"

#include <algorithm>
#include <bit>

#include "optimizer/plan/cost.h"
#include "optimizer/search/plan_table.h"

namespace asterism {
namespace {

constexpr size_t greedy_window = 5;
constexpr size_t max_dp_relations = 12;
constexpr uint64_t max_dp_splits = 12000;

/// For a plan that looks cheaper, sampling would read more of the store than the query does.
constexpr double least_sampled_cost = 20000;

/// The nanoseconds that the DP takes for each way to split a set of relations.
constexpr double dp_time_per_split = 1500;
/// A DP that takes no longer is not worth a greedy plan first.
constexpr double short_dp_time = 400000;

uint64_t count_splits(const JoinGraph& graph) {
  uint64_t splits = 0;
  for (RelationSet set = 1; set <= graph.all() && splits <= max_dp_splits; ++set) {
    if (graph.is_worth_a_plan(set)) splits += uint64_t{1} << std::popcount(set);
  }
  return splits;
}

/// About how often the keys change in the plan's rows: as often as the innermost loop that binds one runs.
double group_changes(const Plan& plan, const VariableSet& keys) {
  if (!plan.variables.meets(keys)) return 0;
  const bool binds_key = plan.inputs.empty() || (plan.variables - plan.inputs.front()->variables).meets(keys);
  return binds_key ? cost::local_rows(plan) : group_changes(*plan.inputs.front(), keys);
}

void drop_applied(std::vector<JoinFilter>& filters, const Plan& plan) {
  std::erase_if(filters, [&](const JoinFilter& filter) { return plan.certain.includes(filter.variables); });
}

}  // namespace

JoinGraph JoinOrder::graph_of(std::vector<Relation> relations, const std::vector<JoinFilter>& filters) const {
  // Such a closure needs its end from the seed and its graph from elsewhere, which may take a cross product.
  const auto needs_product = [](const Relation& relation) {
    const auto* closure = std::get_if<ClosureRelation>(&relation.form);
    return closure != nullptr && closure->estimate.closure->graph.variable && !relation.substituted.empty();
  };
  const bool complete =
      context_.options.reach == PlanOptions::Reach::test || std::ranges::any_of(relations, needs_product);
  return {std::move(relations), filters, context_.estimator.store().statistics(), complete};
}

Planned JoinOrder::by_dp(const JoinGraph& graph, const Need& need) const {
  Planned first = by_dp(graph, need, nullptr);
  const bool worth_sampling = std::ranges::none_of(graph.filters(), &JoinFilter::equates_variables) && first &&
                              first->cost > least_sampled_cost && context_.sampler.has_budget() &&
                              context_.effort.has_budget();
  return worth_sampling ? by_dp(graph, need, &context_.sampler) : first;
}

Planned JoinOrder::by_dp(const JoinGraph& graph, const Need& need, Sampler* sampler) const {
  JoinSizes sizes(graph, sampler);
  const JoinScene scene{graph, sizes, context_, need};
  PlanTable table(scene);
  const Plans& complete = table.complete_plans();
  // Any relations can be joined somehow, unless one of them runs inside a loop.
  if (complete.empty()) return NoPlan::breaks_the_loop;

  const auto with_later_work = [&](const PlanRef& plan) {
    double cost = plan->cost + group_changes(*plan, need.group_keys) * cost::group_change;
    cost += context_.builder.later_shipping(*plan, need);
    for (const Variable variable : (need.decoded & plan->variables).list())
      cost += context_.builder.decoding(*plan, variable, cost::text_function);
    return cost;
  };
  auto sampled = std::make_shared<Plan>(*std::ranges::min(complete, {}, with_later_work));
  sampled->sample = sizes.sample(graph.all());
  return sampled;
}

Planned JoinOrder::by_windows(const std::vector<Relation>& relations, std::vector<JoinFilter> filters,
                              size_t window) const {
  Planned plan = NoPlan::does_not_apply;
  for (size_t next = 0; next < relations.size();) {
    std::vector<Relation> joined;
    if (plan) joined.push_back(Relation::of(PlannedRelation{plan.plan()}, context_.estimator));
    while (next < relations.size() && joined.size() < window) joined.push_back(relations[next++]);
    Need need = need_;
    if (next < relations.size()) need = {need_.variables, need_.counts_suffice};
    // Listing what comes later takes time in the square of the relations, and only costs depend on it.
    need.counts_suffice &= relations.size() - next <= max_join_graph_size;
    for (size_t later = next; need.counts_suffice && later < relations.size(); ++later)
      need.variables |= relations[later].variables;
    plan = by_dp(graph_of(std::move(joined), filters), need);
    if (!plan) break;
    drop_applied(filters, *plan);
  }
  return plan;
}

Planned JoinOrder::search(std::vector<Relation> relations, const std::vector<JoinFilter>& filters, bool seeded) const {
  const PlanOptions::Search search = context_.options.search;
  const bool only_greedy = search == PlanOptions::Search::greedy ||
                           (search != PlanOptions::Search::exhaustive && context_.effort.is_exhausted());
  std::optional<JoinGraph> graph;
  if (relations.size() <= max_dp_relations && !only_greedy) graph.emplace(graph_of(relations, filters));
  const uint64_t splits = graph ? count_splits(*graph) : max_dp_splits + 1;
  const double dp_time = static_cast<double>(splits) * dp_time_per_split;
  const bool is_affordable = splits <= max_dp_splits;
  if (is_affordable && (dp_time <= short_dp_time || search == PlanOptions::Search::exhaustive))
    return by_dp(*graph, need_);

  const double seed_cost = seeded ? std::get<PlannedRelation>(relations.front().form).plan->cost : 0;
  relations = in_greedy_order(std::move(relations), filters, seeded, context_.stop);
  Planned greedy = by_windows(relations, filters, 2);
  const double windows_time = static_cast<double>(relations.size()) * short_dp_time / greedy_window;
  if (only_greedy ||
      (greedy && !context_.effort.pays(greedy->cost - seed_cost, is_affordable ? dp_time : windows_time)))
    return greedy;
  return is_affordable ? by_dp(*graph, need_) : by_windows(relations, filters, greedy_window);
}

Planned JoinOrder::plan(std::vector<Relation> relations, std::vector<JoinFilter>& filters, bool seeded) const {
  Planned plan = search(std::move(relations), filters, seeded);
  if (plan) drop_applied(filters, *plan);
  return plan;
}

}  // namespace asterism
