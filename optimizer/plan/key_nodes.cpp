// The nodes that list terms: the keys of a permutation, the vertices of an index, or all nodes.
#include "optimizer/plan/cost.h"
#include "optimizer/plan/plan_builder.h"

namespace asterism {

PlanRef PlanBuilder::key_scan(const TripleEstimate& triple, const KeyChoice& choice) const {
  const End end = *triple.pattern->end_of(choice.variable);
  op::KeyScan scan{.variable = choice.variable,
                   .permutation = triple.pattern->keyed_by(end),
                   .count = choice.count,
                   .descending = choice.descending,
                   .copy = choice.copy};
  if (const auto* property = std::get_if<Constant>(&triple.pattern->predicate)) scan.property = *property;
  double keys = static_cast<double>(end == End::subject ? triple.counts.subjects : triple.counts.objects);
  if (choice.range != nullptr) {
    scan.range = choice.range->seek;
    keys *= choice.range->selectivity;
  }
  const Sharding by_owner{.by = {choice.variable}, .spread = shards_};
  auto plan = source_plan(scan, {choice.variable}, keys,
                          choice.copy == Copy::replicated ? divided(keys, {choice.variable}) : by_owner);
  plan->order = choice.variable;
  if (choice.count) {
    for (VariableSet* set : {&plan->variables, &plan->certain, &plan->computed}) set->add(*choice.count);
  }
  return plan;
}

Planned PlanBuilder::vertex_scan(Variable variable, const ClosureEstimate& closure, Direction direction) const {
  if (!closure.closure->index || closure.closure->reflexive || !has_whole(*closure.closure))
    return NoPlan::does_not_apply;
  auto plan = source_plan(op::VertexScan{variable, closure.closure, direction}, {variable},
                          closure.walk(direction).sources, divided(closure.walk(direction).sources, {variable}));
  plan->cost += closure.vertices / shards_ * cost::row;
  return plan;
}

PlanRef PlanBuilder::node_scan(Variable variable, IndexedGraph graph) const {
  const Store& store = estimator_.store();
  auto plan = source_plan(op::NodeScan{variable, graph}, {variable}, store.statistics().node_count(),
                          {.by = {variable}, .spread = shards_});
  plan->cost += static_cast<double>(store.dictionary().size()) * cost::row;
  plan->order = variable;
  return plan;
}

}  // namespace asterism
