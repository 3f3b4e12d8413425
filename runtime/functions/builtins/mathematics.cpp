// The numeric functions of XPath and Jena that SPARQL lacks.

#include <algorithm>
#include <cmath>
#include <numbers>

#include "frontend/values/arithmetic.h"
#include "runtime/functions/builtins/builtins.h"

namespace asterism::functions {
namespace {

bool are_all_numbers(Call& call) {
  return std::ranges::all_of(call.arguments, [](const OperandReader& any) { return any.is(TermClass::numeric); });
}

double transcendental(Function function, double x, double y) {
  switch (function) {
    case Function::pi: return std::numbers::pi;
    case Function::euler: return std::numbers::e;
    case Function::exp: return std::exp(x);
    case Function::exp10: return std::pow(10.0, x);
    case Function::log: return std::log(x);
    case Function::log10: return std::log10(x);
    case Function::sqrt: return std::sqrt(x);
    case Function::sin: return std::sin(x);
    case Function::cos: return std::cos(x);
    case Function::tan: return std::tan(x);
    case Function::asin: return std::asin(x);
    case Function::acos: return std::acos(x);
    case Function::atan: return std::atan(x);
    case Function::atan2: return std::atan2(x, y);
    default: return std::pow(x, y);
  }
}

xsd::Decimal power_of_ten(int64_t exponent) { return xsd::Decimal::of_digits(false, "1", exponent); }

/// Towards zero. The divisor is not zero.
xsd::Decimal whole_quotient(const xsd::Decimal& dividend, const xsd::Decimal& divisor) {
  const xsd::Decimal quotient = dividend.divided_by(divisor)->truncated();
  // The division rounds, and may so reach the next whole number.
  const bool is_too_large = (dividend - quotient * divisor).sign() * dividend.sign() < 0;
  return is_too_large ? quotient - xsd::Decimal(quotient.sign()) : quotient;
}

}  // namespace

xsd::Decimal rounded_to_places(const xsd::Decimal& exact, const xsd::Number& number, int64_t places, bool to_even) {
  xsd::Decimal::DigitBuffer buffer;
  const xsd::Decimal::Digits digits = exact.digits(buffer);
  if (places >= -digits.exponent()) return exact;
  if (places < -digits.magnitude) return {};
  const xsd::Decimal scaled = exact * power_of_ten(places);
  const xsd::Decimal below = xsd::round_down(xsd::Number::of_decimal(scaled)).exact;
  const xsd::Decimal half(5, 1);
  std::strong_ordering side = scaled - below <=> half;
  if (side == 0 && !number.is_exact()) side = 0 <=> exact.compare_with(number.floating);
  const bool is_even = (below * half).truncated() == below * half;
  const bool goes_up = side > 0 || (side == 0 && !(to_even && is_even));
  return (goes_up ? below + xsd::Decimal(1) : below) * power_of_ten(-places);
}

Operand floating_function(Call& call) {
  if (!are_all_numbers(call)) return expression_error;
  const auto argument = [&](size_t i) { return i < call.size() ? call[i].number().to_double() : 0.0; };
  return double_operand(transcendental(call.function, argument(0), argument(1)));
}

Operand round_to_places(Call& call) {
  if (!are_all_numbers(call) || (call.size() == 2 && call[1].number().type != xsd::NumericType::integer))
    return expression_error;
  const xsd::Number& number = call[0].number();
  const std::optional<xsd::Number> exact = xsd::convert(number, xsd::NumericType::decimal);
  if (!exact) return call.result.number(number);
  // No number has so many digits.
  constexpr double most_places = 1e15;
  const double places = call.size() == 2 ? std::clamp(call[1].number().to_double(), -most_places, most_places) : 0;
  const xsd::Decimal rounded = rounded_to_places(exact->exact, number, static_cast<int64_t>(places),
                                                 call.function == Function::round_half_to_even);
  xsd::Number result = *xsd::convert(xsd::Number::of_decimal(rounded), number.type);
  result.floating = std::copysign(result.floating, number.floating);
  return call.result.number(std::move(result));
}

Operand whole_division(Call& call) {
  if (!are_all_numbers(call)) return expression_error;
  const xsd::Number& left = call[0].number();
  const xsd::Number& right = call[1].number();
  const xsd::NumericType type = std::max(left.type, right.type);
  const bool wants_rest = call.function == Function::modulo;
  std::optional<xsd::Number> result;
  if (left.is_exact() && right.is_exact()) {
    if (right.exact.sign() == 0) return expression_error;
    const xsd::Decimal quotient = whole_quotient(left.exact, right.exact);
    result = wants_rest ? xsd::Number{left.exact - quotient * right.exact, 0, type} : xsd::Number{quotient};
  } else if (wants_rest) {
    result = {{}, std::fmod(xsd::convert(left, type)->floating, xsd::convert(right, type)->floating), type};
  } else {
    result = xsd::convert(*xsd::divide(left, right), xsd::NumericType::integer);
  }
  return result ? call.result.number(std::move(*result)) : expression_error;
}

Operand lesser_or_greater(Call& call) {
  if (!are_all_numbers(call)) return expression_error;
  const std::partial_ordering order = xsd::compare_promoted(call[0].number(), call[1].number());
  if (order == std::partial_ordering::unordered) return double_operand(NAN);
  const bool takes_second = call.function == Function::minimum_of_two ? order > 0 : order < 0;
  return call.result.number(call[takes_second ? 1 : 0].number());
}

}  // namespace asterism::functions
