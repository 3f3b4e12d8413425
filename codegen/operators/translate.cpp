#include "codegen/operators/translate.h"

namespace asterism::codegen {
namespace {

/// These read the Value of a variable only if they have added it to the demand with `plus`.
template <class Form>
constexpr bool lets_terms_pass =
    std::disjunction_v<std::is_same<Form, op::Project>, std::is_same<Form, op::Filter>, std::is_same<Form, op::Extend>,
                       std::is_same<Form, op::MergeJoin>, std::is_same<Form, op::HashJoin>,
                       std::is_same<Form, op::Apply>, std::is_same<Form, op::Fork>, std::is_same<Form, op::Union>,
                       std::is_same<Form, op::Exchange>, std::is_same<Form, op::Slice>>;

}  // namespace

void produce(PipelineBuilder& pipeline, const Plan& plan, Demand demand, const Consumer& consumer) {
  demand.variables = demand.variables & plan.variables;
  const bool passes = std::visit([]<class Form>(const Form&) { return lets_terms_pass<Form>; }, plan.op);
  demand.passing = passes ? demand.passing & demand.variables & plan.computed : VariableSet();
  const Consumer narrowing = [&](const Row& row) {
    Row narrowed{{}, row.weight};
    for (const Variable variable : demand.variables.list()) narrowed.cells.emplace(variable, row[variable]);
    pipeline.note_node(plan, narrowed);
    consumer(narrowed);
  };
  std::visit([&](const auto& form) { translate(form, Step{pipeline, plan, demand, narrowing}); }, plan.op);
}

Demand demand_for(const Expr& expression, const Demand& demand) {
  const VariableSet mentioned = mentioned_variables(expression);
  return {demand.variables | mentioned, is_deterministic(expression) ? demand.multiplicity : Multiplicity::each,
          demand.passing | (mentioned - demand.variables)};
}

}  // namespace asterism::codegen
