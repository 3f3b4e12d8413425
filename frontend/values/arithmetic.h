#pragma once

#include <compare>
#include <optional>

#include "frontend/values/number.h"

// XPath's operations on numbers. Two operands are first promoted to the later of their types.
namespace asterism::xsd {

Number add(const Number& left, const Number& right);
Number subtract(const Number& left, const Number& right);
Number multiply(const Number& left, const Number& right);
/// Two integers give a decimal. Nothing if both are exact and the divisor is zero.
std::optional<Number> divide(const Number& left, const Number& right);
std::partial_ordering compare_promoted(const Number& left, const Number& right);

Number negate(const Number& number);
Number absolute_value(const Number& number);
Number round_down(const Number& number);
Number round_up(const Number& number);
/// A half goes towards positive infinity.
Number round_to_nearest(const Number& number);

/// A cast. Nothing for NaN or an infinity as an integer or a decimal.
std::optional<Number> convert(const Number& number, NumericType type);

}  // namespace asterism::xsd
