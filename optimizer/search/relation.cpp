#include "optimizer/search/relation.h"

#include <algorithm>

namespace asterism {
namespace {

void add_distinct(Relation& relation, const Slot& slot, double values) {
  const Variable* variable = variable_of(slot);
  if (variable == nullptr || std::ranges::count(relation.distinct, *variable, &std::pair<Variable, double>::first))
    return;
  relation.distinct.emplace_back(*variable, std::max(1.0, std::min(values, relation.rows)));
}

}  // namespace

Relation Relation::of(TripleEstimate triple) {
  const TriplePattern& pattern = *triple.pattern;
  Relation relation{triple, pattern.variables(), pattern.variables(), {}, triple.rows};
  for (size_t i = 0; i < 3; ++i) add_distinct(relation, slot_at(pattern, static_cast<Position>(i)), triple.distinct[i]);
  if (pattern.graph.variable) add_distinct(relation, *pattern.graph.variable, triple.distinct[3]);
  return relation;
}

Relation Relation::of(ClosureRelation closure) {
  const ClosureEstimate& estimate = closure.estimate;
  const Closure& form = *estimate.closure;
  Relation relation{closure, form.variables(), form.variables(), {}, estimate.rows};
  const double own = form.reflexive ? estimate.vertices : 0;
  add_distinct(relation, form.subject, std::max(own, estimate.walk(Direction::forward).sources));
  add_distinct(relation, form.object, std::max(own, estimate.walk(Direction::backward).sources));
  return relation;
}

Relation Relation::of(PlannedRelation planned, const Estimator& estimator) {
  const PlanRef plan = planned.plan;
  Relation relation{std::move(planned), plan->variables, plan->certain, {}, plan->rows};
  for (const Variable variable : plan->variables.list()) {
    relation.distinct.emplace_back(variable, estimator.distinct(variable, plan->rows));
  }
  return relation;
}

}  // namespace asterism
