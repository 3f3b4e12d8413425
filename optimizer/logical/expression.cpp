#include "optimizer/logical/expression.h"

#include <algorithm>

#include "frontend/overloaded.h"
#include "optimizer/logical/traversal.h"

namespace asterism {

Expr to_expression(const Slot& slot) {
  return std::visit([](const auto& form) { return Expr{form}; }, slot);
}

Expr connect(Function connective, std::vector<Expr> operands) {
  return operands.size() == 1 ? std::move(operands.front()) : call(connective, std::move(operands));
}

std::vector<Expr> conjuncts_of(const Expr& condition) {
  const expr::Call* form = as_call(condition, Function::logical_and);
  if (form == nullptr) return {condition};
  std::vector<Expr> conjuncts;
  for (const Expr& argument : form->arguments) std::ranges::move(conjuncts_of(argument), std::back_inserter(conjuncts));
  return conjuncts;
}

const expr::Call* as_call(const Expr& expression, Function function) {
  const auto* form = std::get_if<expr::Call>(&expression.form);
  return form != nullptr && form->function == function ? form : nullptr;
}

const expr::Call* as_comparison(const Expr& expression) {
  using enum Function;
  for (const Function function : {equal, less, less_equal, greater, greater_equal, same_term}) {
    if (const expr::Call* form = as_call(expression, function)) return form;
  }
  return nullptr;
}

Function with_sides_exchanged(Function comparison) {
  switch (comparison) {
    case Function::less: return Function::greater;
    case Function::less_equal: return Function::greater_equal;
    case Function::greater: return Function::less;
    case Function::greater_equal: return Function::less_equal;
    default: return comparison;
  }
}

VariableSet mentioned_variables(const Expr& expression) {
  return std::visit(Overloaded{
                        [](Variable variable) { return VariableSet{variable}; },
                        [](const Constant&) { return VariableSet{}; },
                        [](const expr::Call& form) {
                          VariableSet variables;
                          for (const Expr& argument : form.arguments) variables |= mentioned_variables(argument);
                          return variables;
                        },
                        [](const expr::IsNode& form) { return mentioned_variables(to_expression(form.term)); },
                        [](const expr::Tuple& form) { return form.variables; },
                        [](const expr::Exists& form) { return form.pattern->mentioned; },
                        [](const expr::NodeGuard& form) { return mentioned_variables(*form.test); },
                    },
                    expression.form);
}

namespace {

/// Those that make it an error if they are unbound.
VariableSet strict_variables(const Expr& expression) {
  if (const auto* variable = std::get_if<Variable>(&expression.form)) return {*variable};
  const auto* form = std::get_if<expr::Call>(&expression.form);
  // The forms up to `not_in` do not evaluate all their arguments.
  if (form == nullptr || form->function <= Function::not_in) return {};
  VariableSet variables;
  for (const Expr& argument : form->arguments) variables |= strict_variables(argument);
  return variables;
}

}  // namespace

VariableSet required_variables(const Expr& condition) {
  if (const expr::Call* test = as_call(condition, Function::bound)) return strict_variables(test->arguments.front());
  const expr::Call* all = as_call(condition, Function::logical_and);
  if (all == nullptr) return strict_variables(condition);
  VariableSet variables;
  for (const Expr& conjunct : all->arguments) variables |= required_variables(conjunct);
  return variables;
}

bool is_same_expression(const Expr& left, const Expr& right) {
  if (left.form.index() != right.form.index()) return false;
  if (const auto* variable = std::get_if<Variable>(&left.form)) return *variable == std::get<Variable>(right.form);
  if (const auto* constant = std::get_if<Constant>(&left.form)) {
    const auto& other = std::get<Constant>(right.form);
    return constant->argument == other.argument && *constant->term == *other.term;
  }
  const auto* form = std::get_if<expr::Call>(&left.form);
  const expr::Call* other = form != nullptr ? as_call(right, form->function) : nullptr;
  return other != nullptr && std::ranges::equal(form->arguments, other->arguments, is_same_expression);
}

bool is_deterministic(const Expr& expression) {
  if (const auto* exists = std::get_if<expr::Exists>(&expression.form))
    return is_deterministic_pattern(*exists->pattern);
  const auto* form = std::get_if<expr::Call>(&expression.form);
  if (form == nullptr) return true;
  const Function function = form->function;
  const bool random = function == Function::rand || function == Function::uuid || function == Function::struuid ||
                      function == Function::bnode;
  return !random && std::ranges::all_of(form->arguments, is_deterministic);
}

bool has_exists(const Expr& expression) {
  if (const auto* form = std::get_if<expr::Call>(&expression.form)) {
    return std::ranges::any_of(form->arguments, has_exists);
  }
  if (const auto* guard = std::get_if<expr::NodeGuard>(&expression.form)) return has_exists(*guard->test);
  return std::holds_alternative<expr::Exists>(expression.form);
}

}  // namespace asterism
