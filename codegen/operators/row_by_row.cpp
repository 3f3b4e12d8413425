#include "codegen/expressions/evaluator.h"
#include "codegen/operators/join_kinds.h"

namespace asterism::codegen {

void translate(const op::Filter& filter, const Step& step) {
  step.produce_input(demand_for(filter.condition, step.demand), [&](const Row& row) {
    const Label rejected(step.pipeline.emit(), "filter.end");
    Evaluator(step.pipeline, row, step.input()).require(filter.condition, rejected);
    step.consumer(row);
    rejected.fall_in();
  });
}

void translate(const op::Extend& extend, const Step& step) {
  const bool must_agree = step.input().variables.has(extend.variable);
  if (!must_agree && !step.demand.variables.has(extend.variable)) return step.produce_input(step.demand, step.consumer);
  step.produce_input(demand_for(extend.expression, step.demand).plus({extend.variable}), [&](const Row& row) {
    const Label disagrees(step.pipeline.emit(), "extend.end");
    Reg value = materialize(step.pipeline, Evaluator(step.pipeline, row, step.input()).operand(extend.expression));
    if (must_agree) value = merge_values(row[extend.variable], value, disagrees);
    step.consumer(row.with(extend.variable, value.named(step.program().name_of(extend.variable))));
    disagrees.fall_in();
  });
}

void translate(const op::Project& /*project*/, const Step& step) { step.produce_input(step.demand, step.consumer); }

}  // namespace asterism::codegen
