#include "codegen/access/id_ranges.h"
#include "codegen/expressions/evaluator.h"
#include "codegen/operators/join_kinds.h"
#include "runtime/program/row_entry_points.h"

namespace asterism::codegen {

void translate(const op::Filter& filter, const Step& step) {
  const Demand demand = demand_for(filter.condition, step.demand);
  step.produce_input(filter.by_id ? demand.plus({*filter.by_id}) : demand, [&](const Row& row) {
    const Label rejected(step.pipeline.emit(), "filter.end");
    const auto evaluate = [&] { Evaluator(step.pipeline, row, step.input()).require(filter.condition, rejected); };
    if (filter.by_id) {
      const RangeTable ranges(step.pipeline, filter.condition, !step.program().facts.has_no_late_ids());
      const Reg verdict = ranges.verdict_of(row[*filter.by_id]);
      rejected.jump_if(equal(verdict, static_cast<uint64_t>(Verdict::fails)));
      when(equal(verdict, static_cast<uint64_t>(Verdict::open)), "filter.decided", evaluate);
    } else {
      evaluate();
    }
    step.consumer(row);
    rejected.fall_in();
  });
}

void translate(const op::Weigh& weigh, const Step& step) {
  if (!step.demand.counts_suffice()) throw Error(ErrorKind::internal, "counted rows are wanted one by one");
  step.produce_input(step.demand.plus({weigh.count}), [&](const Row& row) {
    const Label known(step.pipeline.emit(), "weight.known");
    const NumberRegs number = number_of(step.pipeline, OperandRegs::of_value(row[weigh.count]));
    known.jump_if(number.has_kind(SmallNumber::Kind::integer), {number.bits});
    const Reg count =
        known.fall_in({step.pipeline.emit().call(entry::large_count, {step.pipeline.terms(), row[weigh.count]})})
            .front();
    when(differ(count, 0), "weigh.end",
         [&] { step.pipeline.pass_counted(row, count, step.demand.multiplicity, step.consumer); });
  });
}

void translate(const op::Extend& extend, const Step& step) {
  const bool must_agree = step.input().variables.has(extend.variable);
  if (!must_agree && !step.demand.variables.has(extend.variable)) return step.produce_input(step.demand, step.consumer);
  step.produce_input(demand_for(extend.expression, step.demand).plus({extend.variable}), [&](const Row& row) {
    const Label disagrees(step.pipeline.emit(), "extend.end");
    const OperandRegs result = Evaluator(step.pipeline, row, step.input()).operand(extend.expression);
    const bool passes = !must_agree && step.demand.passing.has(extend.variable);
    Reg value = passes ? operand_cell(step.pipeline, extend.variable, result) : materialize(step.pipeline, result);
    if (must_agree) value = merge_values(row[extend.variable], value, disagrees);
    step.consumer(row.with(extend.variable, value.named(step.program().name_of(extend.variable))));
    disagrees.fall_in();
  });
}

void translate(const op::Project& /*project*/, const Step& step) { step.produce_input(step.demand, step.consumer); }

}  // namespace asterism::codegen
