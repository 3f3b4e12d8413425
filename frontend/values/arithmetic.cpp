#include "frontend/values/arithmetic.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <functional>

namespace asterism::xsd {
namespace {

template <class Operation>
Number apply_floating(const Number& left, const Number& right, Operation operation) {
  if (std::max(left.type, right.type) == NumericType::float32) {
    return Number::of_float(operation(left.to_float(), right.to_float()));
  }
  return Number::of_double(operation(left.to_double(), right.to_double()));
}

template <class Operation>
Number apply_promoted(const Number& left, const Number& right, Operation operation) {
  if (!left.is_exact() || !right.is_exact()) return apply_floating(left, right, operation);
  return {operation(left.exact, right.exact), 0, std::max(left.type, right.type)};
}

/// The shortest decimal that reads back as the same finite float or double.
Decimal shortest_decimal(const Number& number) {
  std::array<char, 400> text;
  const auto written = number.type == NumericType::float32
                           ? std::to_chars(text.begin(), text.end(), number.to_float(), std::chars_format::fixed)
                           : std::to_chars(text.begin(), text.end(), number.floating, std::chars_format::fixed);
  return *Decimal::parse({text.data(), written.ptr});
}

}  // namespace

Number add(const Number& left, const Number& right) { return apply_promoted(left, right, std::plus()); }
Number subtract(const Number& left, const Number& right) { return apply_promoted(left, right, std::minus()); }
Number multiply(const Number& left, const Number& right) { return apply_promoted(left, right, std::multiplies()); }

std::optional<Number> divide(const Number& left, const Number& right) {
  if (!left.is_exact() || !right.is_exact()) return apply_floating(left, right, std::divides());
  auto quotient = left.exact.divided_by(right.exact);
  if (!quotient) return std::nullopt;
  return Number::of_decimal(std::move(*quotient));
}

std::partial_ordering compare_promoted(const Number& left, const Number& right) {
  if (left.is_exact() && right.is_exact()) return left.exact <=> right.exact;
  if (std::max(left.type, right.type) == NumericType::float32) return left.to_float() <=> right.to_float();
  return left.to_double() <=> right.to_double();
}

Number negate(const Number& number) {
  if (number.is_exact()) return {-number.exact, 0, number.type};
  return {{}, -number.floating, number.type};
}

Number absolute_value(const Number& number) {
  return number.exact.sign() < 0 || std::signbit(number.floating) ? negate(number) : number;
}

Number round_down(const Number& number) {
  if (!number.is_exact()) return {{}, std::floor(number.floating), number.type};
  const Decimal whole = number.exact.truncated();
  return {whole > number.exact ? whole - Decimal(1) : whole, 0, number.type};
}

Number round_up(const Number& number) { return negate(round_down(negate(number))); }

Number round_to_nearest(const Number& number) {
  if (number.type == NumericType::integer) return number;
  if (number.type == NumericType::decimal) return round_down(Number::of_decimal(number.exact + Decimal(5, 1)));
  // Adding a half first would round 0.49999999999999994 up.
  const double below = std::floor(number.floating);
  return {{}, std::copysign(number.floating - below >= 0.5 ? below + 1 : below, number.floating), number.type};
}

std::optional<Number> convert(const Number& number, NumericType type) {
  if (type == NumericType::float64) return Number::of_double(number.to_double());
  if (type == NumericType::float32) return Number::of_float(number.to_float());
  if (!std::isfinite(number.floating)) return std::nullopt;
  if (type == NumericType::decimal)
    return Number::of_decimal(number.is_exact() ? number.exact : shortest_decimal(number));
  if (number.is_exact()) return Number{number.exact.truncated(), 0, type};
  if (std::abs(number.floating) < 0x1p63) return Number::of_integer(static_cast<int64_t>(number.floating));
  return Number{shortest_decimal(number), 0, type};
}

}  // namespace asterism::xsd
