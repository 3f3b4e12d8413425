// The node that walks a closure: DRJ.
#include <algorithm>
#include <cmath>

#include "optimizer/plan/cost.h"
#include "optimizer/plan/plan_builder.h"

namespace asterism {
namespace {

double one_by_one_cost(const op::Reach& reach, const ClosureEstimate& closure, const Plan& input, double rows,
                       const Estimator& estimator) {
  const double sources = estimator.distinct(reach.source, input.rows);
  const double searches = input.order == reach.source || sources == 1 ? sources : input.rows;
  double reached = closure.pairs / std::max(1.0, closure.walk(reach.direction).sources);
  // Sources that come again and again are hubs, which reach far more than the mean.
  if (searches > 2 * sources) reached = std::max(reached, std::sqrt(closure.vertices));
  return searches * cost::one_search + std::max(rows, searches * reached) * cost::traversed_vertex;
}

/// Of a DRJ, for all shards together.
double walk_cost(const op::Reach& reach, const ClosureEstimate& closure, const Plan& input, double rows, bool counted) {
  const double visit = counted ? 0 : cost::row;
  const WalkEstimate& walk = closure.walk(reach.direction);
  const double reach_per_source = closure.pairs / std::max(1.0, walk.sources);
  const auto* scan = std::get_if<op::VertexScan>(&input.op);
  const bool knows_component =
      scan != nullptr && scan->closure.get() == reach.closure.get() && scan->direction == reach.direction;
  const double finding = knows_component ? 0
                                         : cost::lookup(closure.vertices, input.order == reach.source) +
                                               cost::random_read(closure.vertices);
  const double ranges = std::max(1.0, reach_per_source * walk.ranges_per_pair);
  const double traversing = walk.unlabelled_share * cost::traversed_vertex;
  const double searching = walk.edges_per_step ? *walk.edges_per_step * std::log2(2 + reach_per_source) * cost::range
                                               : traversing * reach_per_source / 4;
  switch (reach.strategy) {
    case ReachStrategy::expand:
      return input.rows * finding + rows * (visit + walk.ranges_per_pair * cost::range + traversing);
    case ReachStrategy::test:
      return input.rows * (finding + cost::lookup(closure.vertices, false) + cost::binary_search(ranges) + searching);
    case ReachStrategy::match: break;
  }
  return input.rows * (finding + 2 * ranges * cost::range + traversing * reach_per_source) + rows * visit;
}

/// By a search that the sources share.
double explored_edges(const Plan& plan, const ClosureEstimate& closure, const Plan& sources) {
  return std::min(closure.edges, 2 * std::max(plan.rows, sources.rows * closure.pairs / (1 + closure.vertices)));
}

/// Adds the cost of such a search, and notes how much of the graph it explores.
void add_search(Plan& plan, const ClosureEstimate& closure, const Plan& sources) {
  const double explored = explored_edges(plan, closure, sources);
  // A bounded path may meet an edge after each number of steps.
  const double layers = std::get<algebra::Repeat>(closure.closure->path.form).max.value_or(1);
  // The shards' searches overlap.
  plan.cost += explored * layers * cost::searched_edge / std::sqrt(sources.sharding.spread);
  auto& reach = std::get<op::Reach>(plan.op);
  reach.searched_share = explored / std::max(1.0, closure.edges);
  reach.vertices = std::max(1.0, closure.vertices);
}

}  // namespace

bool PlanBuilder::has_whole(const Closure& closure) const {
  return !distributed() ||
         (closure.index ? facts_.prove(fact::HasReplicatedIndex{closure.index->property}) : closure.is_replicated);
}

Planned PlanBuilder::placed_for(const Planned& rows, op::Reach& reach) const {
  const std::optional<Closure::Index>& index = reach.closure->index;
  if (!rows || has_whole(*reach.closure)) return rows;
  if (!index) {
    reach.ships = true;
    return at_owner(rows, reach.source);
  }
  const auto at_hand = [&](const Sharding& sharding) {
    return index->graph == IndexedGraph::all_graphs ? sharding.at_hand_for(index->property) : sharding.by;
  };
  Planned sources = at_hand(rows->sharding).has(reach.source) ? rows : at_owner(rows, reach.source);
  if (!sources) return sources;
  // Reachability among the members of a compound graph is exact.
  const Variable* target = variable_of(reach.target);
  const bool tests_members =
      reach.strategy == ReachStrategy::test && target != nullptr && at_hand(sources->sharding).has(*target);
  reach.ships = !tests_members && !facts_.prove(fact::WalkNeedsNoRound{index->property, index->graph, reach.direction});
  return sources;
}

Planned PlanBuilder::reach(const Planned& input, const Planned& targets, op::Reach reach,
                           const ClosureEstimate& closure, const Outcome& outcome) const {
  const std::optional<Closure::Index>& index = closure.closure->index;
  const bool searched = !index && !reach.one_by_one;
  const bool is_whole = has_whole(*closure.closure);
  reach.in_replica = is_whole && distributed();
  Planned sources = placed_for(input, reach);
  if (!sources) return sources;
  if (sources->correlated && (searched || reach.ships)) return NoPlan::breaks_the_loop;
  // Without a cut edge, a source reaches only what its own shard owns.
  const bool stays_on_shard = index && !is_whole && facts_.prove(fact::NoCutPath{index->property, index->graph});

  auto plan = derive_plan(ready_to_loop(sources), reach);
  if (reach.strategy == ReachStrategy::match) {
    Planned table = stays_on_shard ? at_owner(targets, std::get<Variable>(reach.target)) : at_every_shard(targets);
    if (!table) return table;
    if (table->correlated) return NoPlan::breaks_the_loop;
    // The table takes no weights.
    plan->cost = cost::table(*table) * table->weight;
    plan->inputs.push_back(table.plan());
    take_variables(*plan, *table, JoinKind::inner, {});
    plan->cost += cost::parallel(*sources, *table, shards_) + closure.vertices / 32 +
                  table->rows / table->sharding.spread * cost::lookup(closure.vertices, false);
  } else if (reach.strategy == ReachStrategy::expand) {
    const VariableSet target{std::get<Variable>(reach.target)};
    const bool copies_source = closure.closure->reflexive && sources->computed.has(reach.source);
    take_variables(*plan, {.variables = target, .certain = target, .computed = copies_source ? target : VariableSet{}},
                   JoinKind::inner, {});
  }
  if (!closure.closure->reflexive) plan->computed = plan->computed - VariableSet{reach.source};

  const bool counted = outcome.need.only_counts(plan->variables - sources->variables);
  set_joined_rows(*plan, outcome.rows, counted);
  plan->cost += (reach.one_by_one ? one_by_one_cost(reach, closure, *sources, outcome.rows, estimator_)
                                  : walk_cost(reach, closure, *sources, outcome.rows, counted)) /
                sources->weight / sources->sharding.spread;
  if (searched) add_search(*plan, closure, *sources);
  if (reach.ships && !index) {
    // What lies behind the entries goes to every shard.
    const double behind = closure.walk(reach.direction).entries * closure.pairs / (1 + closure.vertices);
    plan->cost += 2 * cost::round + std::min(behind, explored_edges(*plan, closure, *sources)) * 2 * cost::shipped_word;
  } else if (reach.ships) {
    plan->cost += cost::round + cost::local_rows(*sources) * closure.cut_share * cost::shipped_row(*sources);
    plan->sharding.keep_only({});
    plan->sharding.kind = Sharding::Kind::partitioned;
  } else if (const Variable* target = variable_of(reach.target); target && stays_on_shard) {
    plan->sharding.by.add(*target);
  }
  if (searched || reach.ships) {
    plan->cost += cost::local_rows(*sources) * cost::buffered_row(*sources);
    start_pipeline(*plan);
    plan->source_rows = sources->rows;
  }
  return plan;
}

}  // namespace asterism
