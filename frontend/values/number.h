#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "frontend/values/decimal.h"

namespace asterism::xsd {

/// In the order of promotion. The types derived from xsd:integer count as xsd:integer.
enum class NumericType : uint8_t { integer, decimal, float32, float64 };

/// The value of a numeric literal.
struct Number {
  Decimal exact;        ///< Of an integer or a decimal.
  double floating = 0;  ///< Of a double, or of a float, which it holds exactly.
  NumericType type = NumericType::integer;

  static Number of_integer(Int128 value) { return {Decimal(value), 0, NumericType::integer}; }
  static Number of_decimal(Decimal value) { return {std::move(value), 0, NumericType::decimal}; }
  static Number of_float(float value) { return {{}, value, NumericType::float32}; }
  static Number of_double(double value) { return {{}, value, NumericType::float64}; }

  bool is_exact() const { return type <= NumericType::decimal; }
  double to_double() const { return is_exact() ? exact.to_double() : floating; }
  float to_float() const { return is_exact() ? exact.to_float() : static_cast<float>(floating); }
  /// Neither zero nor NaN.
  bool is_true() const { return is_exact() ? exact.sign() != 0 : floating < 0 || floating > 0; }
};

std::string_view datatype_of(NumericType type);
bool is_numeric_datatype(std::string_view datatype);

/// Each of these gives nothing if the text is no lexical form of the type.
std::optional<double> parse_double(std::string_view text);
std::optional<float> parse_float(std::string_view text);
std::optional<Number> parse_number(std::string_view text, NumericType type);
/// Nothing also if the datatype is not numeric, or the value is outside its range.
std::optional<Number> parse_number(std::string_view text, std::string_view datatype);

/// The lexical form of a computed number: `2`, `2.0`, `2.0E0`.
void append_canonical(std::string& out, const Number& number);

/// Compares the mathematical values, without promotion. NaN is equal to itself and above all others.
std::strong_ordering compare_exactly(const Number& left, const Number& right);

}  // namespace asterism::xsd
