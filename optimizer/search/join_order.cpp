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

bool dp_is_affordable(const JoinGraph& graph) {
  uint64_t splits = 0;
  for (RelationSet set = 1; set <= graph.all(); ++set) {
    if (graph.connected(set)) splits += uint64_t{1} << std::popcount(set);
  }
  return splits <= max_dp_splits;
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

PlanRef JoinOrder::by_dp(const JoinGraph& graph, const Need& need) const {
  PlanRef first = by_dp(graph, need, nullptr);
  const bool worth_sampling = std::ranges::none_of(graph.filters(), &JoinFilter::equates_terms) && first &&
                              first->cost > least_sampled_cost && context_.sampler.has_budget() &&
                              context_.plans_weighed < thorough_plans;
  return worth_sampling ? by_dp(graph, need, &context_.sampler) : first;
}

PlanRef JoinOrder::by_dp(const JoinGraph& graph, const Need& need, Sampler* sampler) const {
  JoinSizes sizes(graph, sampler);
  const JoinSteps steps(graph, sizes, context_, need);
  const bool exhaustive = context_.options.search == PlanOptions::Search::exhaustive;
  PlanTable table(graph, steps, exhaustive);
  for (RelationSet set = 1; set < graph.all(); ++set) {
    if (!graph.connected(set)) continue;
    context_.stop.check();
    JoinSteps::Plans& plans = table.fill(set);
    context_.plans_weighed += plans.size();
    if (!exhaustive) prune(plans, graph.variables(graph.all() & ~set));
  }
  const JoinSteps::Plans& complete = table.fill(graph.all());
  context_.plans_weighed += complete.size();
  const auto with_grouping = [&](const PlanRef& plan) {
    return plan->cost + group_changes(*plan, need.group_keys) * cost::group_change;
  };
  const PlanRef best = complete.empty() ? nullptr : std::ranges::min(complete, {}, with_grouping);
  if (!best) return nullptr;
  auto sampled = std::make_shared<Plan>(*best);
  sampled->sample = sizes.sample(graph.all());
  return sampled;
}

PlanRef JoinOrder::plan(std::vector<Relation> relations, std::vector<JoinFilter>& filters, bool seeded) const {
  const PlanOptions::Search search = context_.options.search;
  const bool greedy = search == PlanOptions::Search::greedy ||
                      (search == PlanOptions::Search::automatic && context_.plans_weighed > 4 * thorough_plans);
  if (relations.size() <= max_dp_relations && !greedy) {
    const JoinGraph graph = graph_of(relations, filters);
    if (dp_is_affordable(graph)) {
      PlanRef plan = by_dp(graph, need_);
      if (plan) drop_applied(filters, *plan);
      return plan;
    }
  }
  relations = in_greedy_order(std::move(relations), seeded, context_.stop);
  PlanRef plan;
  for (size_t next = 0; next < relations.size();) {
    std::vector<Relation> window;
    if (plan) window.push_back(Relation::of(PlannedRelation{plan}, context_.estimator));
    while (next < relations.size() && window.size() < (greedy ? 2 : greedy_window)) window.push_back(relations[next++]);
    plan = by_dp(graph_of(std::move(window), filters), next == relations.size() ? need_ : Need{});
    if (!plan) return nullptr;
    drop_applied(filters, *plan);
  }
  return plan;
}

}  // namespace asterism
