#include "codegen/operators/translate.h"

namespace asterism::codegen {

void produce(PipelineBuilder& pipeline, const Plan& plan, Demand demand, const Consumer& consumer) {
  demand.variables = demand.variables & plan.variables;
  const Consumer narrowing = [&](const Row& row) {
    Row narrowed{{}, row.weight};
    for (const Variable variable : demand.variables.list()) narrowed.cells.emplace(variable, row[variable]);
    pipeline.note_node(plan, narrowed);
    consumer(narrowed);
  };
  std::visit([&](const auto& form) { translate(form, Step{pipeline, plan, demand, narrowing}); }, plan.op);
}

Demand demand_for(const Expr& expression, const Demand& demand) {
  return {demand.variables | mentioned_variables(expression),
          is_deterministic(expression) ? demand.multiplicity : Multiplicity::each};
}

}  // namespace asterism::codegen
