#include <algorithm>

#include "optimizer/rewrites/passes.h"

namespace asterism::pass {
namespace {

LogicalRef filtered(const LogicalRef& input, const Expr& conjunct);

Expr substitute(const Expr& expression, Variable variable, const Expr& value) {
  if (const auto* read = std::get_if<Variable>(&expression.form)) return *read == variable ? value : expression;
  Expr result = expression;
  if (auto* form = std::get_if<expr::Call>(&result.form)) {
    for (Expr& argument : form->arguments) argument = substitute(argument, variable, value);
  }
  return result;
}

/// The conjunct with the BIND's expression in the place of its variable, if it compares that variable with others.
/// Below the BIND, the search can then make it the condition of a join.
std::optional<Expr> comparison_without(const Expr& conjunct, const logical::Extend& bind) {
  const expr::Call* comparison = as_comparison(conjunct);
  if (comparison == nullptr || has_exists(conjunct) || bind.input->variables.has(bind.variable)) return std::nullopt;
  if (!is_deterministic(bind.expression) || has_exists(bind.expression)) return std::nullopt;
  // Only a whole side is replaced, so that a chain of BINDs cannot multiply the size of the expression.
  for (size_t side = 0; side < 2; ++side) {
    const auto* variable = std::get_if<Variable>(&comparison->arguments[side].form);
    const VariableSet others = mentioned_variables(comparison->arguments[1 - side]);
    if (variable == nullptr || *variable != bind.variable || others.empty() || others.has(bind.variable)) continue;
    if (!others.meets(mentioned_variables(bind.expression))) return substitute(conjunct, *variable, bind.expression);
  }
  return std::nullopt;
}

/// The input with the conjunct below its top operator, unless that would change the result.
std::optional<LogicalRef> sink(const LogicalRef& input, const Expr& conjunct) {
  if (!is_deterministic(conjunct)) return std::nullopt;
  const VariableSet needed = mentioned_variables(conjunct) & input->variables;
  // Below a subquery or a grouping, it would see variables that are hidden from it.
  const bool sees_no_more_below = needed == mentioned_variables(conjunct) && !has_exists(conjunct);
  logical::Form form = input->form;
  const auto sink_into = [&](LogicalRef& child) {
    if (needed.empty() || !child->certain.includes(needed)) return false;
    child = filtered(child, conjunct);
    return true;
  };

  bool sunk = false;
  if (auto* optional = std::get_if<logical::Optional>(&form)) {
    sunk = sink_into(optional->left);
  } else if (auto* minus = std::get_if<logical::Minus>(&form)) {
    sunk = sink_into(minus->left);
  } else if (auto* extend = std::get_if<logical::Extend>(&form)) {
    // A BIND changes no other variable, whether that is bound or not.
    const bool is_unrelated = !needed.empty() && !needed.has(extend->variable);
    const std::optional<Expr> below = is_unrelated ? conjunct : comparison_without(conjunct, *extend);
    if (below) extend->input = filtered(extend->input, *below);
    sunk = below || sink_into(extend->input);
  } else if (auto* choice = std::get_if<logical::Union>(&form); choice != nullptr && !has_exists(conjunct)) {
    for (LogicalRef& part : choice->parts) part = filtered(part, conjunct);
    sunk = true;
  } else if (auto* select = std::get_if<logical::Select>(&form)) {
    sunk = sees_no_more_below && select->offset == 0 && !select->limit && sink_into(select->input);
  } else if (auto* group = std::get_if<logical::Group>(&form)) {
    sunk = sees_no_more_below && VariableSet(group->keys).includes(needed) && sink_into(group->input);
  }
  return sunk ? std::optional(make_logical(std::move(form))) : std::nullopt;
}

/// Sinks the conjunct into a part that can test it alone, or else makes it one of the conjunction's filters.
void add_filter(logical::Conjunction& conjunction, const Expr& conjunct) {
  const VariableSet needed = mentioned_variables(conjunct);
  // The search does better with a filter that the triples or closures can test, and places each EXISTS by its cost.
  const bool stays = has_exists(conjunct) || needed.meets(conjunction.matched_variables());
  for (LogicalRef& part : conjunction.parts) {
    if (!conjunction.only_filters() && (stays || !part->certain.includes(needed))) continue;
    if (const std::optional<LogicalRef> sunk = sink(part, conjunct)) {
      part = *sunk;
      return;
    }
  }
  conjunction.filters.push_back(conjunct);
}

LogicalRef filtered(const LogicalRef& input, const Expr& conjunct) {
  const auto* existing = std::get_if<logical::Conjunction>(&input->form);
  logical::Conjunction conjunction = existing != nullptr ? *existing : logical::Conjunction{.parts = {input}};
  add_filter(conjunction, conjunct);
  return make_conjunction(std::move(conjunction));
}

LogicalRef sink_condition(logical::Optional optional) {
  std::vector<Expr> kept;
  for (const Expr& conjunct : conjuncts_of(*optional.condition)) {
    if (is_deterministic(conjunct) && optional.right->certain.includes(mentioned_variables(conjunct))) {
      optional.right = filtered(optional.right, conjunct);
    } else {
      kept.push_back(conjunct);
    }
  }
  optional.condition.reset();
  if (!kept.empty()) optional.condition = connect(Function::logical_and, std::move(kept));
  return make_logical(std::move(optional));
}

}  // namespace

LogicalRef sink_filters(const LogicalRef& node, QueryVocabulary& /*vocabulary*/) {
  if (const auto* optional = std::get_if<logical::Optional>(&node->form)) {
    return optional->condition ? sink_condition(*optional) : node;
  }
  const auto* form = std::get_if<logical::Conjunction>(&node->form);
  if (form == nullptr || form->filters.empty() || form->parts.empty()) return node;

  logical::Conjunction conjunction{form->triples, form->closures, form->parts};
  for (const Expr& conjunct : form->filters) add_filter(conjunction, conjunct);
  return make_conjunction(std::move(conjunction));
}

}  // namespace asterism::pass
