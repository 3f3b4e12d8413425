#include "optimizer/plan/cost.h"
#include "optimizer/plan/plan_builder.h"

// The nodes that combine rows: DHJ, unions and the nested loops of OPTIONAL and EXISTS.
namespace asterism {
namespace {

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
    plan.sharding.together = plan.sharding.together & branch->sharding.together;
    plan.sharding.linked = plan.sharding.linked & branch->sharding.at_hand_for(plan.sharding.linking);
    plan.sharding.spread = std::max(plan.sharding.spread, branch->sharding.spread);
    if (branch->sharding.kind != plan.sharding.kind) plan.sharding.kind = Sharding::Kind::partitioned;
    plan.rows += branch->rows;
    passing += branch->rows / branch->weight;
    plan.cost += branch->cost;
  }
  plan.weight = passing > 0 ? plan.rows / passing : 1;
}

}  // namespace

void take_variables(Plan& plan, const Properties& other, JoinKind kind, Variable mark) {
  plan.sorted = false;
  ++plan.depth;
  if (kind == JoinKind::mark) {
    plan.variables.add(mark);
    return;
  }
  // An unbound value may be filled in, and then no longer says where the row is.
  plan.sharding.forget(other.variables - plan.certain);
  plan.computed |= other.computed - plan.certain;
  plan.variables |= other.variables;
  if (kind == JoinKind::inner) plan.certain |= other.certain;
}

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
  plan->cost = cost::parallel(*probe, *build, shards_) + cost::table(*build) + (join.direct ? words : 0) +
               probes * (keyless ? built : probing) + cost::local_rows(*plan) * cost::row;
  if (by_value)
    plan->cost += (probes + built) * (cost::value_lookup + (join.band ? 3 * cost::binary_search(built) : 0));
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
  plan->sharding.together = {};
  start_pipeline(*plan);
  plan->cost += cost::local_rows(*plan) * cost::buffered_row(*plan);
  return plan;
}

}  // namespace asterism
