#include <span>

#include "tests/reference/evaluation.h"
#include "tests/reference/expressions/comparison.h"
#include "tests/reference/expressions/functions.h"
#include "tests/reference/expressions/literals.h"

namespace asterism::reference {
namespace {

/// True, false or an error.
using Truth = std::optional<bool>;

Truth negated(Truth truth) { return truth ? Truth(!*truth) : std::nullopt; }

Truth either(Truth left, Truth right) {
  if (left == true || right == true) return true;
  return left && right ? Truth(false) : std::nullopt;
}

Truth both(Truth left, Truth right) { return negated(either(negated(left), negated(right))); }

std::optional<Term> truth_term(Truth truth) { return truth ? std::optional(boolean_term(*truth)) : std::nullopt; }

class ExpressionEvaluator {
 public:
  ExpressionEvaluator(const Solution& solution, const Context& context) : solution_(solution), context_(context) {}

  std::optional<Term> operator()(const Term& term) const { return term; }

  std::optional<Term> operator()(Variable variable) const {
    return value_of(variable, context_.substituted.contains(variable) ? context_.substituted : solution_);
  }

  std::optional<Term> operator()(const algebra::Exists& exists) const {
    Solution substituted = context_.substituted;
    substituted.insert(solution_.begin(), solution_.end());
    return boolean_term(!evaluate_pattern(*exists.pattern, {context_.run, context_.graph, substituted}).empty());
  }

  std::optional<Term> operator()(const algebra::Call& call) const {
    context_.run.spend(1);
    const Arguments arguments = call.arguments;
    switch (call.function) {
      case Function::logical_or: return truth_term(fold(arguments, false, either));
      case Function::logical_and: return truth_term(fold(arguments, true, both));
      case Function::logical_not: return truth_term(negated(truth(arguments[0])));
      case Function::bound: return boolean_term(value(arguments[0]).has_value());
      case Function::conditional: return conditional(arguments);
      case Function::coalesce: return coalesce(arguments);
      case Function::in: return truth_term(is_member(arguments));
      case Function::not_in: return truth_term(negated(is_member(arguments)));
      default: return strict(call.function, arguments);
    }
  }

 private:
  using Arguments = std::span<const algebra::Expression>;

  std::optional<Term> value(const algebra::Expression& expression) const { return std::visit(*this, expression.form); }
  Truth truth(const algebra::Expression& expression) const { return effective_boolean_value(value(expression)); }

  Truth fold(Arguments arguments, Truth result, Truth (*combine)(Truth, Truth)) const {
    for (const algebra::Expression& argument : arguments) result = combine(result, truth(argument));
    return result;
  }

  std::optional<Term> conditional(Arguments arguments) const {
    const Truth condition = truth(arguments[0]);
    return condition ? value(arguments[*condition ? 1 : 2]) : std::nullopt;
  }

  std::optional<Term> coalesce(Arguments arguments) const {
    for (const algebra::Expression& argument : arguments) {
      if (std::optional<Term> term = value(argument)) return term;
    }
    return std::nullopt;
  }

  Truth is_member(Arguments arguments) const {
    const std::optional<Term> needle = value(arguments[0]);
    Truth found = false;
    for (const algebra::Expression& argument : arguments.subspan(1)) {
      const std::optional<Term> member = value(argument);
      found = either(found, needle && member ? comparison(Function::equal, *needle, *member) : std::nullopt);
    }
    return found;
  }

  std::optional<Term> strict(Function function, Arguments arguments) const {
    std::vector<Term> values;
    for (const algebra::Expression& argument : arguments) {
      std::optional<Term> term = value(argument);
      if (!term) return std::nullopt;
      values.push_back(std::move(*term));
    }
    return apply_function(function, values, context_.run);
  }

  const Solution& solution_;
  const Context& context_;
};

}  // namespace

std::optional<Term> evaluate_expression(const algebra::Expression& expression, const Solution& solution,
                                        const Context& context) {
  return std::visit(ExpressionEvaluator(solution, context), expression.form);
}

bool holds(const algebra::Expression& expression, const Solution& solution, const Context& context) {
  return effective_boolean_value(evaluate_expression(expression, solution, context)) == true;
}

}  // namespace asterism::reference
