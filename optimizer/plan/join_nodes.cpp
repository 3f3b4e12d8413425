#include "optimizer/plan/cost.h"
#include "optimizer/plan/plan_builder.h"

// The nodes that combine rows: DHJ, DRJ, unions and the nested loops of OPTIONAL and EXISTS.
namespace asterism {
namespace {

/// Gives the node the variables that a join of that kind takes from the other side.
void take_variables(Plan& plan, const Properties& other, JoinKind kind, Variable mark) {
  plan.sorted = false;
  ++plan.depth;
  if (kind == JoinKind::mark) {
    plan.variables.add(mark);
    return;
  }
  // An unbound value may be filled in, and then no longer says where the row is.
  plan.sharding.by = plan.sharding.by - (other.variables - plan.certain);
  plan.computed |= other.computed - plan.certain;
  plan.variables |= other.variables;
  if (kind == JoinKind::inner) plan.certain |= other.certain;
}

/// Adds the branches as inputs, and sets the variables, rows and sharding of their union.
void take_branches(Plan& plan, const std::vector<Planned>& branches) {
  plan.certain = branches.front()->certain;
  plan.sharding = branches.front()->sharding;
  plan.rows = 0;
  double passing = 0;
  plan.sorted = false;
  for (const Planned& branch : branches) {
    plan.inputs.push_back(branch.plan());
    plan.variables |= branch->variables;
    plan.certain = plan.certain & branch->certain;
    plan.computed |= branch->computed;
    plan.sharding.by = plan.sharding.by & branch->sharding.by;
    plan.sharding.spread = std::max(plan.sharding.spread, branch->sharding.spread);
    if (branch->sharding.kind != plan.sharding.kind) plan.sharding.kind = Sharding::Kind::partitioned;
    plan.rows += branch->rows;
    passing += branch->rows / branch->weight;
    plan.cost += branch->cost;
  }
  plan.weight = passing > 0 ? plan.rows / passing : 1;
}

double table_cost(const Properties& build) {
  const double rows = cost::local_rows(build);
  return cost::pipeline + rows * (6 + 2 * cost::buffered_row(build) + 3 * cost::random_read(rows));
}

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

}  // namespace

std::vector<Planned> PlanBuilder::hash_joins(const Planned& probe, const Planned& build, op::HashJoin join,
                                             const Outcome& outcome) const {
  if (!probe || !build) return {probe ? build : probe};
  if (build->correlated) return {NoPlan::breaks_the_loop};
  join.keys |= probe->certain & build->certain;
  if (join.keys.empty() && !join.value_key && !join.band) {
    const VariableSet common = probe->variables & build->variables;
    const VariableSet half_certain = common & (probe->certain | build->certain);
    if (!common.empty()) join.loose_key = (half_certain.empty() ? common : half_certain).list().front();
  }
  const bool both_first =
      probe->sharding.kind == Sharding::Kind::first_shard && build->sharding.kind == probe->sharding.kind;
  if (!distributed() || both_first || (probe->sharding.by & build->sharding.by).meets(join.keys)) {
    return {hash_join(probe, build, join, outcome)};
  }
  std::vector<Planned> plans{hash_join(probe, at_every_shard(build), join, outcome)};
  for (const Variable key : join.keys.list()) {
    plans.push_back(hash_join(at_owner(probe, key), at_owner(build, key), join, outcome));
    if (plans.size() > 3) break;
  }
  return plans;
}

Planned PlanBuilder::hash_join(const Planned& probe, const Planned& build, op::HashJoin join,
                               const Outcome& outcome) const {
  if (!probe || !build) return probe ? build : probe;
  const double probes = cost::local_rows(*probe);
  const double built = cost::local_rows(*build);
  // A direct table has one word for every 32 ids, which must pay off against hashing.
  const double words = static_cast<double>(estimator_.store().dictionary().size()) / 32;
  const bool by_value = join.value_key || join.band;
  join.direct =
      join.keys.size() == 1 && !by_value && !build->computed.meets(join.keys) && words <= 8 * built + 2 * probes + 1024;
  const bool in_order = join.direct && probe->order && join.keys.has(*probe->order);
  const bool keyless = join.keys.empty() && !join.loose_key && !by_value;
  const double probing = join.direct ? cost::lookup(built, in_order) - 1 : cost::lookup(built, false) + 2;

  auto plan = derive_plan(ready_to_loop(probe), join);
  plan->inputs.push_back(build.plan());
  take_variables(*plan, *build, join.kind, join.mark);
  if (join.kind == JoinKind::inner) plan->sharding.by |= build->sharding.by & build->certain;
  const bool counted = join.direct && build->weight == 1 && outcome.need.only_counts(build->variables - join.keys);
  if (join.kind != JoinKind::mark) plan->weight *= build->weight;
  set_joined_rows(*plan, outcome.rows, counted);
  plan->cost = cost::parallel(*probe, *build, shards_) + table_cost(*build) + (join.direct ? words : 0) +
               probes * (keyless ? built : probing) + cost::local_rows(*plan) * cost::row;
  if (by_value)
    plan->cost += (probes + built) * (cost::value_lookup + (join.band ? 3 * cost::binary_search(built) : 0));
  return plan;
}

Planned PlanBuilder::reach(const Planned& input, const Planned& targets, op::Reach reach,
                           const ClosureEstimate& closure, const Outcome& outcome) const {
  const std::optional<Closure::Index>& index = closure.closure->index;
  const bool searched = !index && !reach.one_by_one;
  reach.ships =
      distributed() && index && !facts_.prove(fact::WalkNeedsNoRound{index->property, index->graph, reach.direction});
  const bool stays_on_shard = index && (!distributed() || facts_.prove(fact::NoCutPath{index->property, index->graph}));
  Planned sources = at_owner(input, reach.source);
  if (!sources) return sources;
  if (sources->correlated && (searched || reach.ships)) return NoPlan::breaks_the_loop;
  auto plan = derive_plan(ready_to_loop(sources), reach);
  const double spread = sources->sharding.spread;
  const double rows = outcome.rows;
  if (reach.strategy == ReachStrategy::match) {
    // Without a cut edge, a source reaches only what its own shard owns.
    Planned table = stays_on_shard ? at_owner(targets, std::get<Variable>(reach.target)) : at_every_shard(targets);
    if (!table) return table;
    if (table->correlated) return NoPlan::breaks_the_loop;
    // The table takes no weights.
    plan->cost = table_cost(*table) * table->weight;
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
  set_joined_rows(*plan, rows, counted);
  plan->cost += (reach.one_by_one ? one_by_one_cost(reach, closure, *sources, rows, estimator_)
                                  : walk_cost(reach, closure, *sources, rows, counted)) /
                sources->weight / spread;
  if (searched) {
    const double explored =
        std::min(closure.edges, 2 * std::max(rows, sources->rows * closure.pairs / (1 + closure.vertices)));
    // A bounded path may meet an edge after each number of steps.
    const double layers = std::get<algebra::Repeat>(closure.closure->path.form).max.value_or(1);
    plan->cost += explored * layers * (cost::searched_edge + (distributed() ? 2 * cost::shipped_word : 0));
    auto& planned = std::get<op::Reach>(plan->op);
    planned.searched_share = explored / std::max(1.0, closure.edges);
    planned.vertices = std::max(1.0, closure.vertices);
  }
  if (reach.ships) {
    plan->cost += cost::round + cost::local_rows(*sources) * closure.cut_share * cost::shipped_row(*sources);
    plan->sharding.by = {};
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

Planned PlanBuilder::apply(const Planned& input, const Planned& body, op::Apply apply) const {
  if (!input || !body) return input ? body : input;
  auto plan = derive_plan(ready_to_loop(input), apply);
  plan->inputs.push_back(body.plan());
  take_variables(*plan, *body, apply.kind, apply.mark);
  if (apply.kind == JoinKind::left) plan->rows = std::max(input->rows, body->rows);
  plan->cost += body->cost;
  return plan;
}

Planned PlanBuilder::fork(const Planned& input, const std::vector<Planned>& branches) const {
  if (!input) return input;
  if (const auto missing = std::ranges::find_if(branches, std::logical_not{}); missing != branches.end())
    return *missing;
  if (branches.empty()) return table(ConstantRows{});
  auto plan = derive_plan(ready_to_loop(input), op::Fork{});

  take_branches(*plan, branches);
  plan->depth += 2;
  return plan;
}

Planned PlanBuilder::unite(const std::vector<Planned>& parts) const {
  if (const auto missing = std::ranges::find_if(parts, std::logical_not{}); missing != parts.end()) return *missing;
  if (parts.size() <= 1) return parts.empty() ? table(ConstantRows{}) : parts.front();
  auto plan = std::make_shared<Plan>(Plan{{}, op::Union{}});
  take_branches(*plan, parts);
  start_pipeline(*plan);
  plan->cost += cost::local_rows(*plan) * cost::buffered_row(*plan);
  return plan;
}

}  // namespace asterism
