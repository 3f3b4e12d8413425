#include "optimizer/search/fewest_rows.h"

#include "optimizer/plan/cost.h"
#include "optimizer/plan/plan_builder.h"

namespace asterism {
namespace {

/// What the node itself reads of a row, even if its input never binds it.
VariableSet read_by(const Plan& node) {
  if (const auto* filter = std::get_if<op::Filter>(&node.op)) return mentioned_variables(filter->condition);
  if (const auto* extend = std::get_if<op::Extend>(&node.op)) return mentioned_variables(extend->expression);
  const auto* join = std::get_if<op::HashJoin>(&node.op);
  if (join == nullptr) return {};
  const VariableSet compared = probed_variables(*join) | node.inputs[1]->variables;
  return join->condition ? compared | mentioned_variables(*join->condition) : compared;
}

/// How many of a node's inputs, from the first on, give it rows on which the work can be done instead.
size_t open_inputs(const Plan& node, const RowWork& work) {
  // The node must see the added variables unbound.
  if (read_by(node).meets(work.added)) return 0;
  if (const auto* join = std::get_if<op::HashJoin>(&node.op)) return join->kind == JoinKind::inner ? 2 : 1;
  if (const auto* exchange = std::get_if<op::Exchange>(&node.op))
    return exchange->destination == Destination::same_shard ? 1 : 0;
  // Their side inputs pass on only the variables that they were planned with.
  if (std::holds_alternative<op::Apply>(node.op) || std::holds_alternative<op::Fork>(node.op))
    return work.added.empty() ? 1 : 0;
  const bool streams = std::holds_alternative<op::MergeJoin>(node.op) ||
                       std::holds_alternative<op::Intersect>(node.op) || std::holds_alternative<op::Reach>(node.op) ||
                       std::holds_alternative<op::Filter>(node.op) || std::holds_alternative<op::Extend>(node.op);
  return streams ? 1 : 0;
}

/// A node, and the inputs that lead down to it, the lowest first.
struct Place {
  double rows = 0;
  std::vector<size_t> way;
};

Place best_place(const Plan& node, const RowWork& work, const VariableSet& read) {
  Place best{cost::local_rows(node)};
  for (size_t i = 0; i < open_inputs(node, work); ++i) {
    const Plan& input = *node.inputs[i];
    if (!input.certain.includes(read) || input.sharding.kind == Sharding::Kind::replicated) continue;
    Place below = best_place(input, work, read);
    if (below.rows >= best.rows) continue;
    best = std::move(below);
    best.way.push_back(i);
  }
  return best;
}

Planned with_work_at(const PlanRef& node, std::span<const size_t> way, const RowWork& work) {
  if (way.empty()) {
    Planned done = PlanBuilder::project(work.body(node), node->variables | work.added);
    // The nodes above count on where the rows are.
    const bool has_moved = done && !done->sharding.implies(node->sharding);
    return has_moved ? NoPlan::does_not_apply : done;
  }
  const PlanRef& before = node->inputs[way.back()];
  return with_work_at(before, way.first(way.size() - 1), work).then([&](const PlanRef& after) {
    auto plan = std::make_shared<Plan>(*node);
    plan->inputs[way.back()] = after;
    plan->variables |= work.added;
    plan->certain |= after->certain & work.added;
    plan->computed |= after->computed & work.added;
    const double share = before->rows > 0 ? after->rows / before->rows : 1;
    plan->rows *= share;
    plan->cost = after->cost + (node->cost - before->cost) * (way.back() == 0 ? share : 1);
    return plan;
  });
}

}  // namespace

Planned below_multiplying_joins(const PlanRef& plan, const RowWork& work) {
  const Place place = best_place(*plan, work, work.read & plan->variables);
  // Carrying a value up has its price too, and estimates that are this close decide nothing.
  if (place.way.empty() || 2 * place.rows > cost::local_rows(*plan)) return NoPlan::does_not_apply;
  return with_work_at(plan, place.way, work);
}

}  // namespace asterism
