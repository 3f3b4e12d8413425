#include <compare>
#include <optional>
#include <utility>

#include "frontend/values/arithmetic.h"
#include "runtime/functions/builtins/builtins.h"

namespace asterism::functions {
namespace {

bool are_same_term(OperandReader& left, OperandReader& right) {
  if (left.value() != unbound && right.value() != unbound) return left.value() == right.value();
  return left.term_class() == right.term_class() && left.term() == right.term();
}

/// For two operands of one class, which are no times. Nothing if `<` is not defined for it.
std::optional<std::partial_ordering> order_by_value(OperandReader& left, OperandReader& right) {
  switch (left.term_class()) {
    case TermClass::numeric: return xsd::compare_promoted(left.number(), right.number());
    case TermClass::boolean: return left.boolean() <=> right.boolean();
    case TermClass::string:
      if (left.is_ordered_id() && right.is_ordered_id()) return left.value() <=> right.value();
      return left.text() <=> right.text();
    default: return std::nullopt;
  }
}

bool has_unknown_value(OperandReader& operand) { return operand.is(TermClass::other) && operand.temporal() == nullptr; }

std::optional<bool> are_equal(OperandReader& left, OperandReader& right) {
  const auto is_untagged_literal = [](const OperandReader& operand) {
    return operand.is_literal() && !operand.is(TermClass::tagged_string);
  };
  if (!is_untagged_literal(left) || !is_untagged_literal(right)) return are_same_term(left, right);
  if (has_unknown_value(left) || has_unknown_value(right)) {
    return are_same_term(left, right) ? std::optional(true) : std::nullopt;
  }
  if (left.temporal() != nullptr && right.temporal() != nullptr)
    return xsd::are_equal(*left.temporal(), *right.temporal());
  if (left.term_class() != right.term_class()) return false;
  if (left.is(TermClass::string)) return are_same_term(left, right);
  return order_by_value(left, right) == std::partial_ordering::equivalent;
}

}  // namespace

Operand logical_not(Call& call) {
  const std::optional<bool> truth = effective_boolean(call[0].operand(), call.terms);
  return truth ? boolean_operand(!*truth) : expression_error;
}

Operand truth_of(Call& call) {
  if (call.size() == 0) return boolean_operand(call.function == Function::always_true);
  const std::optional<bool> truth = effective_boolean(call[0].operand(), call.terms);
  return truth ? boolean_operand(*truth) : expression_error;
}

Operand same_term(Call& call) { return boolean_operand(are_same_term(call[0], call[1])); }

Operand equality(Call& call) {
  const std::optional<bool> equal = are_equal(call[0], call[1]);
  return equal ? boolean_operand(*equal == (call.function == Function::equal)) : expression_error;
}

Operand inequality(Call& call) {
  if (call[0].temporal() != nullptr && call[1].temporal() != nullptr) {
    const auto order = xsd::compare_temporals(*call[0].temporal(), *call[1].temporal());
    if (!order && call.notices != nullptr && xsd::leaves_the_zone_open(*call[0].temporal(), *call[1].temporal()))
      call.notices->met_unordered_date.store(true, std::memory_order_relaxed);
    return order ? boolean_operand(satisfies(*order, call.function)) : expression_error;
  }
  if (call[0].term_class() != call[1].term_class()) return expression_error;
  const auto order = order_by_value(call[0], call[1]);
  return order ? boolean_operand(satisfies(*order, call.function)) : expression_error;
}

Operand binary_arithmetic(Call& call) {
  if (!call[0].is(TermClass::numeric) || !call[1].is(TermClass::numeric)) return temporal_arithmetic(call);
  const xsd::Number& left = call[0].number();
  const xsd::Number& right = call[1].number();
  switch (call.function) {
    case Function::add: return call.result.number(xsd::add(left, right));
    case Function::subtract: return call.result.number(xsd::subtract(left, right));
    case Function::multiply: return call.result.number(xsd::multiply(left, right));
    default: {
      std::optional<xsd::Number> quotient = xsd::divide(left, right);
      return quotient ? call.result.number(std::move(*quotient)) : expression_error;
    }
  }
}

Operand unary_arithmetic(Call& call) {
  if (!call[0].is(TermClass::numeric)) return signed_duration(call);
  const xsd::Number& number = call[0].number();
  switch (call.function) {
    case Function::unary_minus: return call.result.number(xsd::negate(number));
    case Function::abs: return call.result.number(xsd::absolute_value(number));
    case Function::round: return call.result.number(xsd::round_to_nearest(number));
    case Function::ceil: return call.result.number(xsd::round_up(number));
    case Function::floor: return call.result.number(xsd::round_down(number));
    default: return call.result.number(number);
  }
}

}  // namespace asterism::functions
