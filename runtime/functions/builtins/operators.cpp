#include <compare>
#include <cstdlib>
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

/// For two operands of one class. Nothing if `<` is not defined for it.
std::optional<std::partial_ordering> order_by_value(OperandReader& left, OperandReader& right) {
  switch (left.term_class()) {
    case TermClass::numeric: return xsd::compare_promoted(left.number(), right.number());
    case TermClass::boolean: return left.boolean() <=> right.boolean();
    case TermClass::date_time:
    case TermClass::date: return xsd::compare_instants(left.time(), right.time());
    case TermClass::string:
      if (left.is_ordered_id() && right.is_ordered_id()) return left.value() <=> right.value();
      return left.text() <=> right.text();
    default: return std::nullopt;
  }
}

/// Whether one date lacks a zone, and the choice of it could make the two equal. XSD leaves their equality open.
bool depend_on_zone(const xsd::DateTime& left, const xsd::DateTime& right) {
  return left.zone_minutes.has_value() != right.zone_minutes.has_value() &&
         std::abs(left.utc_seconds() - right.utc_seconds()) <= 14 * 3600;
}

std::optional<bool> are_equal(OperandReader& left, OperandReader& right) {
  const auto is_untagged_literal = [](const OperandReader& operand) {
    return operand.is_literal() && !operand.is(TermClass::tagged_string);
  };
  if (!is_untagged_literal(left) || !is_untagged_literal(right)) return are_same_term(left, right);
  if (left.is(TermClass::other) || right.is(TermClass::other)) {
    return are_same_term(left, right) ? std::optional(true) : std::nullopt;
  }
  if (left.term_class() != right.term_class()) return false;
  if (left.is(TermClass::string)) return are_same_term(left, right);
  if (left.is(TermClass::date) && depend_on_zone(left.time(), right.time())) return std::nullopt;
  return order_by_value(left, right) == std::partial_ordering::equivalent;
}

}  // namespace

Operand logical_not(Call& call) {
  const std::optional<bool> truth = effective_boolean(call[0].operand(), call.terms);
  return truth ? boolean_operand(!*truth) : expression_error;
}

Operand same_term(Call& call) { return boolean_operand(are_same_term(call[0], call[1])); }

Operand equality(Call& call) {
  const std::optional<bool> equal = are_equal(call[0], call[1]);
  return equal ? boolean_operand(*equal == (call.function == Function::equal)) : expression_error;
}

Operand inequality(Call& call) {
  if (call[0].term_class() != call[1].term_class()) return expression_error;
  const auto order = order_by_value(call[0], call[1]);
  return order ? boolean_operand(satisfies(*order, call.function)) : expression_error;
}

Operand binary_arithmetic(Call& call) {
  if (!call[0].is(TermClass::numeric) || !call[1].is(TermClass::numeric)) return expression_error;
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
  if (!call[0].is(TermClass::numeric)) return expression_error;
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
