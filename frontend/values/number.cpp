#include "frontend/values/number.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>

#include "frontend/vocabulary.h"

namespace asterism::xsd {
namespace {

struct NumericDatatype {
  std::string_view name;
  NumericType type = NumericType::integer;
  std::optional<Int128> least;
  std::optional<Int128> greatest;
};

template <class Integer>
constexpr NumericDatatype with_range_of(std::string_view name) {
  return {name, NumericType::integer, std::numeric_limits<Integer>::min(), std::numeric_limits<Integer>::max()};
}

constexpr std::array<NumericDatatype, 16> numeric_datatypes{{
    {"integer"},
    {"decimal", NumericType::decimal},
    {"double", NumericType::float64},
    {"float", NumericType::float32},
    with_range_of<int32_t>("int"),
    with_range_of<int64_t>("long"),
    with_range_of<int16_t>("short"),
    with_range_of<int8_t>("byte"),
    {"nonNegativeInteger", NumericType::integer, 0, std::nullopt},
    {"positiveInteger", NumericType::integer, 1, std::nullopt},
    {"nonPositiveInteger", NumericType::integer, std::nullopt, 0},
    {"negativeInteger", NumericType::integer, std::nullopt, -1},
    with_range_of<uint64_t>("unsignedLong"),
    with_range_of<uint32_t>("unsignedInt"),
    with_range_of<uint16_t>("unsignedShort"),
    with_range_of<uint8_t>("unsignedByte"),
}};

const NumericDatatype* find_numeric_datatype(std::string_view iri) {
  if (!iri.starts_with(vocabulary::xsd)) return nullptr;
  const auto* found = std::ranges::find(numeric_datatypes, iri.substr(vocabulary::xsd.size()), &NumericDatatype::name);
  return found == numeric_datatypes.end() ? nullptr : found;
}

/// Whether an unsigned number that no floating type holds is too large, and not too small.
bool overflows(std::string_view text) {
  const std::string_view mantissa = text.substr(0, text.find_first_of("eE"));
  const std::string_view exponent_text = text.substr(mantissa.size());
  int64_t exponent = 0;
  for (const char c : exponent_text) {
    if (c >= '0' && c <= '9') exponent = std::min(exponent * 10 + (c - '0'), int64_t{1} << 56);
  }
  if (exponent_text.find('-') != std::string_view::npos) exponent = -exponent;
  const auto point = static_cast<int64_t>(std::min(mantissa.find('.'), mantissa.size()));
  return point - static_cast<int64_t>(mantissa.find_first_not_of("0.")) + exponent > 0;
}

/// Reads a few digits with at most one point among them, and gives nothing for other texts. The digits and the power of
/// ten are both exact in the type, so their quotient is rounded correctly.
template <class Floating>
std::optional<Floating> parse_short_floating(std::string_view text) {
  static constexpr std::array<Floating, 11> powers{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10};
  if (text.size() > powers.size()) return std::nullopt;
  int64_t digits = 0;
  size_t point = text.size();
  for (size_t i = 0; i < text.size(); ++i) {
    if (const auto digit = static_cast<uint8_t>(text[i] - '0'); digit <= 9) {
      digits = digits * 10 + digit;
    } else if (text[i] == '.' && point == text.size()) {
      point = i;
    } else {
      return std::nullopt;
    }
  }
  const bool has_point = point != text.size();
  if (text.size() == (has_point ? 1 : 0) || digits >> std::numeric_limits<Floating>::digits != 0) return std::nullopt;
  return static_cast<Floating>(digits) / powers[has_point ? text.size() - point - 1 : 0];
}

template <class Floating>
std::optional<Floating> parse_floating(std::string_view text) {
  using Limits = std::numeric_limits<Floating>;
  if (const std::optional<Floating> value = parse_short_floating<Floating>(text)) return value;
  if (text == "NaN") return Limits::quiet_NaN();
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  Floating value = Limits::infinity();
  if (text != "INF") {
    if (text.empty() || (text[0] != '.' && (text[0] < '0' || text[0] > '9'))) return std::nullopt;
    const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
    if (end != text.end()) return std::nullopt;
    if (error == std::errc::result_out_of_range) value = overflows(text) ? Limits::infinity() : 0;
  }
  return negative ? -value : value;
}

template <class Floating>
void append_scientific(std::string& out, Floating value) {
  if (!std::isfinite(value)) {
    out += std::isnan(value) ? "NaN" : value < 0 ? "-INF" : "INF";
    return;
  }
  std::array<char, 32> buffer;
  const std::string_view text(buffer.data(),
                              std::to_chars(buffer.begin(), buffer.end(), value, std::chars_format::scientific).ptr);
  const std::string_view mantissa = text.substr(0, text.find('e'));
  out.append(mantissa).append(mantissa.find('.') == std::string_view::npos ? ".0E" : "E");
  if (text[mantissa.size() + 1] == '-') out += '-';
  const std::string_view exponent = text.substr(mantissa.size() + 2);
  out += exponent.substr(exponent.starts_with('0') ? 1 : 0);
}

}  // namespace

std::string_view datatype_of(NumericType type) {
  using namespace vocabulary;
  static constexpr std::array datatypes{xsd_integer, xsd_decimal, xsd_float, xsd_double};
  return datatypes[static_cast<size_t>(type)];
}

bool is_numeric_datatype(std::string_view datatype) { return find_numeric_datatype(datatype) != nullptr; }

std::optional<double> parse_double(std::string_view text) { return parse_floating<double>(text); }
std::optional<float> parse_float(std::string_view text) { return parse_floating<float>(text); }

std::optional<Number> parse_number(std::string_view text, NumericType type) {
  if (type == NumericType::float64) {
    if (const auto value = parse_double(text)) return Number::of_double(*value);
  } else if (type == NumericType::float32) {
    if (const auto value = parse_float(text)) return Number::of_float(*value);
  } else if (type == NumericType::decimal || text.find('.') == std::string_view::npos) {
    if (auto value = Decimal::parse(text)) return Number{std::move(*value), 0, type};
  }
  return std::nullopt;
}

std::optional<Number> parse_number(std::string_view text, std::string_view datatype) {
  const NumericDatatype* known = find_numeric_datatype(datatype);
  if (known == nullptr) return std::nullopt;
  auto number = parse_number(text, known->type);
  if (number && known->least && number->exact < Decimal(*known->least)) number.reset();
  if (number && known->greatest && number->exact > Decimal(*known->greatest)) number.reset();
  return number;
}

void append_canonical(std::string& out, const Number& number) {
  if (number.type == NumericType::float64) return append_scientific(out, number.floating);
  if (number.type == NumericType::float32) return append_scientific(out, number.to_float());
  const size_t start = out.size();
  number.exact.append_to(out);
  if (number.type == NumericType::decimal && out.find('.', start) == std::string::npos) out += ".0";
}

std::strong_ordering compare_exactly(const Number& left, const Number& right) {
  if (left.is_exact() && right.is_exact()) return left.exact <=> right.exact;
  if (std::isnan(left.floating) || std::isnan(right.floating)) {
    return std::isnan(left.floating) <=> std::isnan(right.floating);
  }
  if (left.is_exact()) return left.exact.compare_with(right.floating);
  if (right.is_exact()) return 0 <=> right.exact.compare_with(left.floating);
  return (left.floating > right.floating) <=> (left.floating < right.floating);
}

}  // namespace asterism::xsd
