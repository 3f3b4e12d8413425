#include "optimizer/search/subquery_keys.h"

namespace asterism {

Planned join_by_keys(const PatternTask& task, const LogicalRef& input, const VariableSet& keys, const Need& need,
                     const Body& finish) {
  const PlanRef& seed = task.seed.rows();
  const VariableSet substituted = task.goal.substituted_in(*task.pattern);
  const VariableSet passed = (keys & seed->certain) | substituted;
  if (passed.empty()) return NoPlan::does_not_apply;
  if (seed->correlated) return NoPlan::breaks_the_loop;

  const Body body = [&](const PlanRef& values) {
    if (substituted.empty()) return task.planner.push(values, input, {need}).then(finish);
    return task.planner.join(values, input, {need, substituted}).then(finish);
  };
  // An enclosing subquery or OPTIONAL may have made the seed such a set already.
  if (std::holds_alternative<op::Distinct>(seed->op) && seed->variables == passed) return body(seed);
  return task.planner.decorrelated_join(seed, passed, {}, body, task.goal.need);
}

}  // namespace asterism
