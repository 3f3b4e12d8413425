#include "optimizer/explain/explanation.h"

#include <set>

#include "frontend/sparql/printer.h"
#include "optimizer/explain/entailment_text.h"
#include "optimizer/explain/node_text.h"

namespace asterism {

Explanation explain_plan(const QueryPlan& plan, const std::function<NodeFigures(const Plan&)>& figures_of) {
  std::set<const Plan*> shared;
  const std::function<ExplainedNode(const Plan&)> explain = [&](const Plan& node) {
    ExplainedNode explained{std::string(operator_name(node)), operator_detail(node, plan.names), node.rows, node.cost,
                            figures_of(node)};
    if (std::holds_alternative<op::Share>(node.op) && !shared.insert(node.inputs.front().get()).second) {
      explained.detail = "as above";
    } else {
      for (const PlanRef& input : node.inputs) explained.inputs.push_back(explain(*input));
    }
    return explained;
  };
  Explanation explanation{explain(*plan.root)};
  for (const Term& term : plan.absent_constants) {
    explanation.notes.push_back(to_text(term, plan.names) + " does not occur in the data");
  }
  for (const EntailmentNote& note : plan.entailments) explanation.notes.push_back(entailment_text(note, plan.names));
  return explanation;
}

}  // namespace asterism
