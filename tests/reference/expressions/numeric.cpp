#include "tests/reference/expressions/numeric.h"

#include <re2/re2.h>

#include <algorithm>
#include <array>
#include <boost/multiprecision/cpp_int.hpp>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <map>

#include "frontend/vocabulary.h"

namespace asterism::reference {
namespace {

using BigInteger =
    boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;

/// In the order of promotion.
enum class Tower : uint8_t { integer, decimal, float32, float64 };
constexpr std::array tower_datatypes{vocabulary::xsd_integer, vocabulary::xsd_decimal, vocabulary::xsd_float,
                                     vocabulary::xsd_double};

BigInteger power_of_ten(size_t exponent) { return pow(BigInteger(10), exponent); }

/// `digits` divided by ten to the `scale`.
struct Exact {
  BigInteger digits;
  size_t scale = 0;

  BigInteger at_scale(size_t larger) const { return digits * power_of_ten(larger - scale); }
};

Exact exact_value(std::string text) {
  const bool negative = text[0] == '-';
  const size_t point = text.find('.');
  Exact value{0, point == std::string::npos ? 0 : text.size() - point - 1};
  std::erase_if(text, [](char c) { return c < '0' || c > '9'; });
  for (const char digit : text) value.digits = value.digits * 10 + (digit - '0');
  if (negative) value.digits = -value.digits;
  return value;
}

std::strong_ordering compare_exactly(const Exact& left, const Exact& right) {
  const size_t scale = std::max(left.scale, right.scale);
  return left.at_scale(scale).compare(right.at_scale(scale)) <=> 0;
}

BigInteger floor_of(const Exact& value) {
  const BigInteger unit = power_of_ten(value.scale);
  return value.digits / unit - (value.digits % unit < 0 ? 1 : 0);
}

struct IntegerRange {
  std::optional<BigInteger> min, max;
};

/// Null unless the datatype is xsd:integer or derived from it.
const IntegerRange* integer_range(std::string_view datatype) {
  static const std::map<std::string_view, IntegerRange> ranges = {
      {"integer", {}},
      {"nonPositiveInteger", {std::nullopt, 0}},
      {"negativeInteger", {std::nullopt, -1}},
      {"nonNegativeInteger", {0, std::nullopt}},
      {"positiveInteger", {1, std::nullopt}},
      {"long", {INT64_MIN, INT64_MAX}},
      {"int", {INT32_MIN, INT32_MAX}},
      {"short", {INT16_MIN, INT16_MAX}},
      {"byte", {INT8_MIN, INT8_MAX}},
      {"unsignedLong", {0, UINT64_MAX}},
      {"unsignedInt", {0, UINT32_MAX}},
      {"unsignedShort", {0, UINT16_MAX}},
      {"unsignedByte", {0, UINT8_MAX}},
  };
  if (!datatype.starts_with(vocabulary::xsd)) return nullptr;
  const auto range = ranges.find(datatype.substr(vocabulary::xsd.size()));
  return range == ranges.end() ? nullptr : &range->second;
}

Tower tower_of(std::string_view datatype) {
  const auto found = std::ranges::find(tower_datatypes, datatype);
  return found == tower_datatypes.end() ? Tower::integer : static_cast<Tower>(found - tower_datatypes.begin());
}

Tower common_tower(const Term& left, const Term& right) {
  return std::max(tower_of(left.datatype), tower_of(right.datatype));
}

double floating_value(const Term& number, Tower as) {
  const Tower own = tower_of(number.datatype);
  const bool is_float = own == Tower::float32 || (own < Tower::float32 && as == Tower::float32);
  const double value = is_float ? std::strtof(number.text.c_str(), nullptr) : std::strtod(number.text.c_str(), nullptr);
  // An integer or a decimal has no negative zero.
  return own < Tower::float32 && value == 0 ? 0.0 : value;
}

/// Of a finite number. A double is an integer of 53 bits times a power of two, and 2^-n is 5^n / 10^n.
Exact unrounded_value(const Term& number) {
  if (!is_floating(number)) return exact_value(number.text);
  int exponent = 0;
  const BigInteger digits(static_cast<int64_t>(std::ldexp(std::frexp(approximate(number), &exponent), 53)));
  exponent -= 53;
  if (exponent >= 0) return {digits * pow(BigInteger(2), exponent)};
  return {digits * pow(BigInteger(5), -exponent), static_cast<size_t>(-exponent)};
}

Term exact_term(const Exact& value, Tower type) {
  if (type == Tower::integer)
    return Term::literal((value.digits / power_of_ten(value.scale)).str(), tower_datatypes[0]);
  std::string text = abs(value.at_scale(value.scale + 1)).str();
  if (text.size() < value.scale + 2) text.insert(0, value.scale + 2 - text.size(), '0');
  text.insert(text.size() - value.scale - 1, ".");
  while (text.back() == '0' && !text.ends_with(".0")) text.pop_back();
  return Term::literal(value.digits < 0 ? "-" + text : text, vocabulary::xsd_decimal);
}

/// The fewest digits that read back as the same number.
std::string shortest_text(double value, Tower type, std::chars_format format) {
  std::array<char, 400> buffer{};
  char* const end = buffer.data() + buffer.size();
  if (type == Tower::float64) return {buffer.data(), std::to_chars(buffer.data(), end, value, format).ptr};
  return {buffer.data(), std::to_chars(buffer.data(), end, static_cast<float>(value), format).ptr};
}

Term floating_term(double value, Tower type) {
  const std::string_view datatype = tower_datatypes[static_cast<size_t>(type)];
  if (type == Tower::float32) value = static_cast<float>(value);
  if (std::isnan(value)) return Term::literal("NaN", datatype);
  if (std::isinf(value)) return Term::literal(value < 0 ? "-INF" : "INF", datatype);
  const std::string text = shortest_text(value, type, std::chars_format::scientific);
  const size_t exponent = text.find('e');
  const char* const joint = text.find('.') == std::string::npos ? ".0E" : "E";
  return Term::literal(text.substr(0, exponent) + joint + std::to_string(std::stoi(text.substr(exponent + 1))),
                       datatype);
}

double floating_arithmetic(Function function, double left, double right) {
  if (function == Function::add) return left + right;
  if (function == Function::subtract) return left - right;
  return function == Function::multiply ? left * right : left / right;
}

std::optional<Term> exact_quotient(const BigInteger& dividend, const BigInteger& divisor, std::string& ambiguity) {
  if (divisor == 0) return std::nullopt;
  constexpr size_t scale = 18;
  const BigInteger scaled = dividend * power_of_ten(scale);
  if (scaled % divisor != 0) ambiguity = "a decimal quotient is rounded";
  const BigInteger rounded = (2 * abs(scaled) + abs(divisor)) / (2 * abs(divisor));
  return exact_term({rounded * dividend.sign() * divisor.sign(), scale}, Tower::decimal);
}

double floating_function(Function function, double value) {
  switch (function) {
    case Function::unary_minus: return -value;
    case Function::abs: return std::abs(value);
    case Function::ceil: return std::ceil(value);
    case Function::floor: return std::floor(value);
    case Function::round: return std::copysign(std::floor(value) + (value - std::floor(value) >= 0.5 ? 1 : 0), value);
    default: return value;
  }
}

Exact exact_function(Function function, const Exact& value) {
  switch (function) {
    case Function::unary_minus: return {-value.digits, value.scale};
    case Function::abs: return {abs(value.digits), value.scale};
    case Function::ceil: return {-floor_of({-value.digits, value.scale})};
    case Function::floor: return {floor_of(value)};
    case Function::round: return {floor_of({value.digits * 10 + 5 * power_of_ten(value.scale), value.scale + 1})};
    default: return value;
  }
}

}  // namespace

bool has_numeric_datatype(const Term& term) {
  return tower_of(term.datatype) != Tower::integer || integer_range(term.datatype) != nullptr;
}

bool is_number(const Term& term) {
  static const RE2 integer(R"([+-]?\d+)");
  static const RE2 decimal(R"([+-]?(\d+(\.\d*)?|\.\d+))");
  static const RE2 floating(R"([+-]?((\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?|INF)|NaN)");
  if (is_floating(term)) return RE2::FullMatch(term.text, floating);
  if (term.datatype == vocabulary::xsd_decimal) return RE2::FullMatch(term.text, decimal);
  const IntegerRange* const range = integer_range(term.datatype);
  if (range == nullptr || !RE2::FullMatch(term.text, integer)) return false;
  const BigInteger value = exact_value(term.text).digits;
  return value >= range->min.value_or(value) && value <= range->max.value_or(value);
}

bool is_floating(const Term& number) { return tower_of(number.datatype) >= Tower::float32; }

double approximate(const Term& number) { return floating_value(number, Tower::float64); }

bool is_zero_or_nan(const Term& number) {
  return is_floating(number) ? !(std::abs(approximate(number)) > 0) : exact_value(number.text).digits == 0;
}

std::partial_ordering compare_numbers(const Term& left, const Term& right) {
  const Tower type = common_tower(left, right);
  if (type >= Tower::float32) return floating_value(left, type) <=> floating_value(right, type);
  return compare_exactly(exact_value(left.text), exact_value(right.text));
}

std::strong_ordering order_numbers(const Term& left, const Term& right) {
  // Minus infinity, the finite numbers, infinity and NaN follow one another.
  const auto tier = [](const Term& number) {
    const double value = is_floating(number) ? approximate(number) : 0;
    return std::isnan(value) ? 2 : std::isinf(value) ? (value < 0 ? -1 : 1) : 0;
  };
  if (tier(left) != 0 || tier(right) != 0) return tier(left) <=> tier(right);
  return compare_exactly(unrounded_value(left), unrounded_value(right));
}

Term canonical_number(const Term& number) {
  return Term::literal(numeric_function(Function::unary_plus, number)->text, number.datatype);
}

std::optional<Term> convert_number(const Term& number, std::string_view datatype) {
  const Tower type = tower_of(datatype);
  if (type >= Tower::float32) return floating_term(floating_value(number, type), type);
  if (!is_floating(number)) return exact_term(exact_value(number.text), type);
  if (!std::isfinite(approximate(number))) return std::nullopt;
  const std::string text = shortest_text(approximate(number), tower_of(number.datatype), std::chars_format::fixed);
  return exact_term(exact_value(text), type);
}

std::optional<Term> arithmetic(Function function, const Term& left, const Term& right, std::string& ambiguity) {
  if (!is_number(left) || !is_number(right)) return std::nullopt;
  const Tower type = common_tower(left, right);
  if (type >= Tower::float32) {
    return floating_term(floating_arithmetic(function, floating_value(left, type), floating_value(right, type)), type);
  }
  const Exact first = exact_value(left.text);
  const Exact second = exact_value(right.text);
  const size_t scale = std::max(first.scale, second.scale);
  switch (function) {
    case Function::add: return exact_term({first.at_scale(scale) + second.at_scale(scale), scale}, type);
    case Function::subtract: return exact_term({first.at_scale(scale) - second.at_scale(scale), scale}, type);
    case Function::multiply: return exact_term({first.digits * second.digits, first.scale + second.scale}, type);
    default: return exact_quotient(first.at_scale(scale), second.at_scale(scale), ambiguity);
  }
}

std::optional<Term> numeric_function(Function function, const Term& argument) {
  if (!is_number(argument)) return std::nullopt;
  const Tower type = tower_of(argument.datatype);
  if (type >= Tower::float32) return floating_term(floating_function(function, approximate(argument)), type);
  return exact_term(exact_function(function, exact_value(argument.text)), type);
}

}  // namespace asterism::reference
