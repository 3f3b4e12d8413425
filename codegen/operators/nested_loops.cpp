#include <utility>

#include "codegen/access/tally_table.h"
#include "codegen/operators/join_kinds.h"
#include "frontend/overloaded.h"

// The operators that run a side input for each row, inside that row's loop.
namespace asterism::codegen {
namespace {

/// Adds what a side input can ask of the row that it runs for.
void add_needs(const Plan& plan, Demand& demand) {
  const auto add_expression = [&](const Expr& expression) { demand = demand_for(expression, demand); };
  const auto add_values = [&](const VariableSet& variables) { demand = demand.plus(variables); };
  std::visit(Overloaded{
                 [&](const op::MergeJoin& join) { add_values(join.pattern->variables()); },
                 [&](const op::Intersect& intersect) {
                   for (const op::Intersect::Arm& arm : intersect.arms) add_values(arm.pattern->variables());
                 },
                 [&](const op::HashJoin& join) {
                   add_values(probed_variables(join) | plan.inputs[1]->variables);
                   if (join.condition) add_expression(*join.condition);
                 },
                 [&](const op::Reach& reach) { add_values(reach.closure->variables() | VariableSet{reach.source}); },
                 [&](const op::Shortest& shortest) { add_values(shortest.search->pairs->variables()); },
                 [&](const op::Filter& filter) {
                   add_expression(filter.condition);
                   if (filter.by_id) add_values({*filter.by_id});
                 },
                 [&](const op::Extend& extend) {
                   add_expression(extend.expression);
                   add_values({extend.variable});
                 },
                 [](const auto&) {},
             },
             plan.op);
  for (const PlanRef& input : plan.inputs) {
    if (input->correlated) add_needs(*input, demand);
  }
}

Demand with_side_inputs(const Step& step) {
  Demand demand = step.demand;
  for (size_t i = 1; i < step.plan.inputs.size(); ++i) add_needs(*step.plan.inputs[i], demand);
  return demand;
}

void produce_for(PipelineBuilder& pipeline, const Row& row, const Plan& side, const Demand& demand,
                 const Consumer& consumer) {
  const std::optional<Row> enclosing = std::exchange(pipeline.outer, row);
  produce(pipeline, side, demand, consumer);
  pipeline.outer = enclosing;
}

}  // namespace

void translate(const op::Outer& /*outer*/, const Step& step) { step.consumer(*step.pipeline.outer); }

void translate(const op::Apply& apply, const Step& step) {
  const Plan& side = *step.plan.inputs[1];
  step.produce_input(with_side_inputs(step), [&](const Row& row) {
    join_row(step, apply.kind, apply.mark, row, [&](const Consumer& matched) {
      if (apply.kind != JoinKind::mark) return produce_for(step.pipeline, row, side, step.demand, matched);
      produce_for(step.pipeline, {row.cells, step.pipeline.word(1)}, side, {{}, Multiplicity::set}, matched);
    });
  });
}

void translate(const op::Fork& /*fork*/, const Step& step) {
  step.produce_input(with_side_inputs(step), [&](const Row& row) {
    Confluence rows(step.pipeline, row, step.demand.variables - step.input().certain);
    for (size_t i = 1; i < step.plan.inputs.size(); ++i) {
      produce_for(step.pipeline, row, *step.plan.inputs[i], step.demand, [&](const Row& found) { rows.pass(found); });
    }
    rows.close(step.consumer);
  });
}

void translate(const op::Tally& tally, const Step& step) {
  PipelineBuilder& pipeline = step.pipeline;
  step.produce_input(with_side_inputs(step), [&](const Row& row) {
    const TallyTable counts(pipeline);
    produce_for(pipeline, {row.cells, pipeline.word(1)}, *step.plan.inputs[1], {{tally.key}, Multiplicity::weighted},
                [&](const Row& counted) { counts.add(counted[tally.key], counted.weight); });
    produce_for(pipeline, row, *step.plan.inputs[2], step.demand.plus({tally.key}), [&](const Row& probing) {
      const Reg count = counts.count_of(probing[tally.key]);
      if (!step.demand.counts_suffice())
        return pipeline.for_range("tally.repeat", pipeline.word(0), count, [&](Reg) { step.consumer(probing); });
      when(differ(count, 0), "tally.end",
           [&] { pipeline.pass_counted(probing, count, step.demand.multiplicity, step.consumer); });
    });
  });
}

}  // namespace asterism::codegen
