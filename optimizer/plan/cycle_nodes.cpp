// The nodes that close a cycle without listing its open paths.
#include "optimizer/logical/closure_index.h"
#include "optimizer/plan/cost.h"
#include "optimizer/plan/plan_builder.h"

namespace asterism {
namespace {

/// The node of the pipeline at which the variable gets its value.
const Plan& binding_node(const Plan& plan, Variable variable) {
  const bool comes_from_below = !plan.inputs.empty() && plan.inputs.front()->certain.has(variable);
  return comes_from_below ? binding_node(*plan.inputs.front(), variable) : plan;
}

struct PricedArm {
  op::Intersect::Arm arm;
  uint32_t depth = 0;  ///< Of the loop that binds its key. Lower is further out.
  double changes = 0;  ///< The share of the input's rows for which its key is another than for the row before.
  double finding = 0;
  double reading = 0;
};

/// The nanoseconds for each row. The arms are in the order of their depths.
double intersection_cost(std::span<const PricedArm> arms) {
  // What all arms but the last have in common is remembered for as long as their keys stay.
  const double recomputed = arms.size() > 2 ? arms[arms.size() - 2].changes : 1;
  double total = cost::intersection;
  for (const PricedArm& arm : arms) total += arm.finding + arm.reading * (&arm == &arms.back() ? 1 : recomputed);
  return total;
}

}  // namespace

bool PlanBuilder::can_intersect(const TriplePattern& arm) const {
  return (!distributed() || facts_.is_replicated(std::get<Constant>(arm.predicate).id)) && ignores_graphs(arm, facts_);
}

Planned PlanBuilder::intersect(const PlanRef& input, Variable variable, const std::vector<Arm>& choices,
                               const Outcome& outcome) const {
  if (input->variables.has(variable)) return NoPlan::does_not_apply;

  op::Intersect intersect{variable};
  const double shortest = std::max(1.0, std::ranges::min(choices, {}, &Arm::run_length).run_length);
  std::vector<PricedArm> arms;
  for (const auto& [triple, run_length] : choices) {
    const TriplePattern& pattern = *triple->pattern;
    const End keyed = pattern.end_of(variable) == End::object ? End::subject : End::object;
    const Slot& key = keyed == End::subject ? pattern.subject : pattern.object;
    const Variable* bound = variable_of(key);
    if (bound != nullptr && !input->certain.has(*bound)) return NoPlan::does_not_apply;
    const bool is_owned = !distributed() || (bound != nullptr && input->sharding.by.has(*bound));
    if (!(is_owned ? ignores_graphs(pattern, facts_) : can_intersect(pattern))) return NoPlan::does_not_apply;
    PricedArm& arm = arms.emplace_back(
        PricedArm{{triple->pattern, pattern.keyed_by(keyed), is_owned ? Copy::owned : Copy::replicated}});
    if (bound != nullptr) {
      const Plan& node = binding_node(*input, *bound);
      arm.depth = node.depth;
      arm.changes = std::min(1.0, node.rows / std::max(1.0, input->rows));
    }
    const bool changes_often = bound != nullptr && arm.depth == input->depth;
    arm.finding = cost::lookup(triple->with_constants[2], !changes_often || input->order == *bound);
    // A run is read in blocks, or skipped through if it is much longer than the shortest.
    arm.reading =
        std::min(run_length * cost::intersected_id, shortest * cost::binary_search(run_length / shortest) / 2);
  }
  std::ranges::sort(arms, {}, &PricedArm::depth);
  for (const PricedArm& priced : arms) intersect.arms.push_back(priced.arm);

  auto plan = derive_plan(ready_to_loop(input), std::move(intersect));
  plan->variables.add(variable);
  plan->certain.add(variable);
  for (const PricedArm& priced : arms) {
    if (distributed()) note_neighbours(plan->sharding, *priced.arm.pattern);
  }
  set_joined_rows(*plan, outcome.rows, outcome.need.only_counts({variable}));
  plan->sorted = false;
  ++plan->depth;
  plan->cost += cost::local_rows(*input) * intersection_cost(arms) + cost::local_rows(*plan) * cost::row;
  return plan;
}

Planned PlanBuilder::tally(const Planned& input, const Planned& counted, const Planned& probe, op::Tally tally) const {
  if (!counted) return counted;
  return apply(input, probe, {JoinKind::inner}).then([&](const PlanRef& applied) {
    auto plan = std::make_shared<Plan>(*applied);
    plan->op = tally;
    plan->inputs.insert(plan->inputs.begin() + 1, counted.plan());
    plan->cost += counted->cost + (cost::local_rows(*counted) + cost::local_rows(*probe)) * cost::tallied_row;
    return PlanRef(plan);
  });
}

}  // namespace asterism
