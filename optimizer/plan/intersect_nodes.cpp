#include "optimizer/plan/cost.h"
#include "optimizer/plan/plan_builder.h"

namespace asterism {
namespace {

/// How deep in the pipeline's loops the variable gets its value. Lower is further out.
uint32_t binding_depth(const Plan& plan, Variable variable) {
  const bool comes_from_below = !plan.inputs.empty() && plan.inputs.front()->certain.has(variable);
  return comes_from_below ? binding_depth(*plan.inputs.front(), variable) : plan.depth;
}

}  // namespace

Planned PlanBuilder::intersect(const PlanRef& input, Variable variable, const std::vector<Arm>& choices,
                               const Outcome& outcome) const {
  // On several shards the runs have different owners, and with named graphs a run may have an id more than once.
  if (distributed() || !facts_.has_no_named_graphs() || input->variables.has(variable)) return NoPlan::does_not_apply;

  op::Intersect intersect{variable};
  double seeking = cost::intersection;
  const double shortest = std::ranges::min(choices, {}, &Arm::run_length).run_length;
  std::vector<std::pair<uint32_t, op::Intersect::Arm>> arms;
  for (const auto& [triple, run_length] : choices) {
    const TriplePattern& pattern = *triple->pattern;
    const End keyed = pattern.end_of(variable) == End::object ? End::subject : End::object;
    const Slot& key = keyed == End::subject ? pattern.subject : pattern.object;
    const Variable* bound = variable_of(key);
    if (bound != nullptr && !input->certain.has(*bound)) return NoPlan::does_not_apply;
    arms.emplace_back(bound != nullptr ? binding_depth(*input, *bound) : 0,
                      op::Intersect::Arm{triple->pattern, pattern.keyed_by(keyed)});
    const bool changes_often = bound != nullptr && arms.back().first == input->depth;
    seeking += cost::lookup(triple->with_constants[2], !changes_often || input->order == *bound);
    // A run is read in blocks, or skipped through if it is much longer than the shortest.
    seeking +=
        std::min(run_length * cost::intersected_id, std::max(1.0, shortest) * 2 * cost::binary_search(run_length));
  }
  std::ranges::stable_sort(arms, {}, [](const auto& arm) { return arm.first; });
  for (const auto& [depth, arm] : arms) intersect.arms.push_back(arm);

  auto plan = derive_plan(ready_to_loop(input), std::move(intersect));
  plan->variables.add(variable);
  plan->certain.add(variable);
  set_joined_rows(*plan, outcome.rows, outcome.need.only_counts({variable}));
  plan->sorted = false;
  ++plan->depth;
  plan->cost += cost::local_rows(*input) * seeking + cost::local_rows(*plan) * cost::row;
  return plan;
}

}  // namespace asterism
