#include "optimizer/search/join_order.h"

#include <algorithm>
#include <bit>

#include "optimizer/plan/cost.h"

namespace asterism {
namespace {

constexpr size_t greedy_window = 5;
constexpr size_t max_dp_relations = 12;
constexpr uint64_t max_dp_splits = 12000;
constexpr size_t max_plans_per_set = 8;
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

bool is_placed_as_well(const Sharding& rows, const Sharding& others, const VariableSet& still_joined) {
  return rows.kind == others.kind && rows.spread >= others.spread && rows.by.includes(others.by & still_joined);
}

/// Keeps the cheapest plan for each useful sharding, each useful order and each much larger weight, cheapest first.
void prune(JoinSteps::Plans& plans, const VariableSet& still_joined) {
  std::ranges::sort(plans, {}, [](const PlanRef& plan) { return plan->cost; });
  const auto useful_order = [&](const PlanRef& plan) {
    return plan->order && still_joined.has(*plan->order) ? plan->order : std::nullopt;
  };
  JoinSteps::Plans kept;
  for (const PlanRef& plan : plans) {
    const bool beaten = std::ranges::any_of(kept, [&](const PlanRef& better) {
      return is_placed_as_well(better->sharding, plan->sharding, still_joined) && 2 * better->weight > plan->weight &&
             (!useful_order(plan) || useful_order(plan) == better->order);
    });
    if (!beaten && kept.size() < max_plans_per_set) kept.push_back(plan);
  }
  plans = std::move(kept);
}

/// The table of the DP, filled from small sets to large ones.
class PlanTable {
 public:
  PlanTable(const JoinGraph& graph, const JoinSteps& steps, bool exhaustive)
      : graph_(graph), steps_(steps), exhaustive_(exhaustive), plans_(graph.all() + 1) {}

  JoinSteps::Plans& fill(RelationSet set) {
    JoinSteps::Plans& out = plans_[set];
    if (std::has_single_bit(set)) {
      steps_.start(std::countr_zero(set), out);
      return out;
    }
    for (RelationSet rest = set; rest != 0; rest &= rest - 1) add_relation(set, std::countr_zero(rest), out);
    for_each_split(set, [&](const JoinSteps::Plans& probes, const JoinSteps::Plans& builds) {
      for (const PlanRef& build : builds) {
        for (const PlanRef& probe : probes) {
          // Where a side has to move anyway, its cheapest plan serves.
          const bool promises = probe == probes.front() || build == builds.front() ||
                                build->weight > builds.front()->weight || probe->sharding.by.meets(build->sharding.by);
          if (promises || exhaustive_) steps_.combine(probe, build, set, out);
        }
      }
    });
    return out;
  }

 private:
  void add_relation(RelationSet set, size_t relation, JoinSteps::Plans& out) const {
    const RelationSet others = set & ~(RelationSet{1} << relation);
    for (const PlanRef& input : plans_[others]) steps_.extend(input, relation, set, out);
    if (!plans_[others].empty()) steps_.push(plans_[others].front(), relation, set, out);
    if (!std::holds_alternative<ClosureRelation>(graph_.relations()[relation].form)) return;
    for_each_split(others, [&](const JoinSteps::Plans& all_sources, const JoinSteps::Plans& all_targets) {
      for (const PlanRef& targets : all_targets) {
        for (const PlanRef& sources : all_sources) steps_.match(sources, targets, relation, set, out);
      }
    });
  }

  template <class Visit>
  void for_each_split(RelationSet set, Visit visit) const {
    for (RelationSet left = (set - 1) & set; left != 0; left = (left - 1) & set)
      visit(plans_[left], plans_[set & ~left]);
  }

  const JoinGraph& graph_;
  const JoinSteps& steps_;
  bool exhaustive_;
  std::vector<JoinSteps::Plans> plans_;
};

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
  const bool worth_sampling = std::ranges::none_of(graph.filters(), &JoinFilter::equates_terms) && first &&
                              first->cost > least_sampled_cost && context_.sampler.has_budget() &&
                              context_.effort.has_budget();
  return worth_sampling ? by_dp(graph, need, &context_.sampler) : first;
}

Planned JoinOrder::by_dp(const JoinGraph& graph, const Need& need, Sampler* sampler) const {
  JoinSizes sizes(graph, sampler);
  const JoinSteps steps(graph, sizes, context_, need);
  const bool exhaustive = context_.options.search == PlanOptions::Search::exhaustive;
  PlanTable table(graph, steps, exhaustive);
  for (RelationSet set = 1; set < graph.all(); ++set) {
    if (!graph.is_worth_a_plan(set)) continue;
    context_.stop.check();
    JoinSteps::Plans& plans = table.fill(set);
    context_.effort.count(plans.size());
    if (!exhaustive) prune(plans, graph.variables(graph.all() & ~set));
  }
  const JoinSteps::Plans& complete = table.fill(graph.all());
  context_.effort.count(complete.size());
  // Any relations can be joined somehow, unless one of them runs inside a loop.
  if (complete.empty()) return NoPlan::breaks_the_loop;
  const auto with_grouping = [&](const PlanRef& plan) {
    return plan->cost + group_changes(*plan, need.group_keys) * cost::group_change;
  };
  auto sampled = std::make_shared<Plan>(*std::ranges::min(complete, {}, with_grouping));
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
