// The nodes of SERVICE: searches for shortest paths, and calls of other endpoints.
#include <algorithm>
#include <cmath>

#include "optimizer/plan/cost.h"
#include "optimizer/plan/plan_builder.h"

namespace asterism {

Planned PlanBuilder::shortest_paths(const Planned& input, const Planned& edges, op::Shortest shortest,
                                    const ClosureEstimate& pairs) const {
  if (!input) return input;
  const logical::ShortestPaths& search = *shortest.search;
  const Closure& closure = *search.pairs;
  shortest.in_replica = distributed() && !shortest.edges;
  auto plan = derive_plan(ready_to_loop(input), shortest);
  if (shortest.edges) {
    const Planned placed =
        input->sharding.kind == Sharding::Kind::first_shard ? at_first_shard(edges) : at_every_shard(edges);
    if (!placed) return placed;
    plan->inputs.push_back(placed.plan());
    plan->cost += placed->cost + cost::pipeline + 2 * placed->rows * cost::binary_search(placed->rows);
  }

  Properties added{.variables = closure.variables() - input->certain};
  added.certain = added.variables;
  // A path of no edges ends in the given term, which the store may lack.
  if (closure.reflexive) added.computed = added.variables;
  for (size_t i = 0; i < shortest.outputs.size(); ++i) {
    const auto [what, variable] = shortest.outputs[i];
    added.variables.add(variable);
    if (search.certain_outputs().has(search.outputs[i].variable)) added.certain.add(variable);
    if (what != algebra::PathOutput::start && what != algebra::PathOutput::end) added.computed.add(variable);
  }
  take_variables(*plan, added, JoinKind::inner, {});

  const WalkEstimate& walk = pairs.walk(shortest.has_subject ? Direction::forward : Direction::backward);
  const bool from_constant = variable_of(shortest.has_subject ? closure.subject : closure.object) == nullptr;
  const bool is_pair = shortest.has_subject && shortest.has_object;
  const double reached = from_constant && !is_pair ? pairs.rows : pairs.pairs / std::max(1.0, walk.sources);
  const double degree = std::max(1.0, pairs.edges / std::max(1.0, pairs.vertices));
  // Two searches that meet halfway each cover about the root of what one would.
  const double searching =
      cost::one_search + (is_pair ? 2 * std::sqrt(reached) : reached) * degree * cost::levelled_edge;
  plan->rows *= (is_pair ? 1 : reached) * (search.has_row_for_each_edge() ? std::log2(2 + reached) : 1);
  // The paths to far terms can be exponentially many, so a search should know both ends wherever it can.
  if (search.all && !is_pair) plan->rows *= std::max(16.0, reached);
  plan->cost += cost::local_rows(*input) * searching + cost::local_rows(*plan) * cost::row;
  return plan;
}

Planned PlanBuilder::service(const Planned& input, const logical::Service& call) const {
  constexpr double keys_in_a_request = 500;
  Planned gathered = at_first_shard(input);
  if (!gathered) return gathered;
  if (gathered->correlated) return NoPlan::breaks_the_loop;
  Properties remote;
  VariableSet sent;
  for (const logical::Service::Column& column : call.columns) {
    remote.variables.add(column.variable);
    if (column.is_certain && !call.silent) remote.certain.add(column.variable);
    if (column.is_certain && input->variables.has(column.variable)) sent.add(column.variable);
  }
  if (call.endpoint_variable) remote.variables.add(*call.endpoint_variable);
  remote.computed = remote.variables;

  auto plan = derive_plan(gathered, op::Service{call});
  take_variables(*plan, remote, JoinKind::inner, {});
  plan->weight = 1;
  plan->order.reset();
  const double keys = groups(*input, sent);
  const double received = sent.empty() ? call.guessed_rows : keys;
  if (sent.empty()) plan->rows = std::min(1e30, plan->rows * received);
  plan->cost += std::ceil(keys / keys_in_a_request) * cost::request + received * cost::remote_row +
                (input->rows + plan->rows) * (cost::buffered_row(*plan) + cost::binary_search(keys));
  // Without the endpoint's variable, the call fails and says why. Any plan in which that comes first is better.
  if (call.endpoint_variable && !input->variables.has(*call.endpoint_variable)) plan->cost += cost::forbidden;
  start_pipeline(*plan);
  return plan;
}

}  // namespace asterism
