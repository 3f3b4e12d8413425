#include <cmath>
#include <optional>
#include <utility>

#include "frontend/text/ascii.h"
#include "frontend/values/arithmetic.h"
#include "frontend/values/boolean.h"
#include "frontend/vocabulary.h"
#include "runtime/functions/builtins/builtins.h"

namespace asterism::functions {
namespace {

/// More than a number or a time needs besides the digits that it has no limit for.
constexpr size_t room_for_a_value = 64;

std::string_view without_outer_space(std::string_view text) {
  while (!text.empty() && ascii::is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && ascii::is_space(text.back())) text.remove_suffix(1);
  return text;
}

/// XPath's form, which unlike the canonical one has an exponent only for very large and very small numbers.
void write_number_as_string(CallResult& result, const xsd::Number& number) {
  std::string& out = result.with_room(room_for_a_value + number.exact.allocated_bytes());
  const double size = std::abs(number.floating);
  const double millionth = number.type == xsd::NumericType::float32 ? 1e-6F : 1e-6;
  if (number.is_exact()) {
    number.exact.append_to(out);
  } else if (size == 0) {
    out += std::signbit(number.floating) ? "-0" : "0";
  } else if (size >= millionth && size < 1e6) {
    xsd::convert(number, xsd::NumericType::decimal)->exact.append_to(out);
  } else {
    xsd::append_canonical(out, number);
  }
}

void write_date_time(CallResult& result, const xsd::DateTime& time) {
  xsd::append_date_time(result.with_room(room_for_a_value + time.fraction.size()), time);
}

xsd::NumericType target_of_cast(Function function) {
  switch (function) {
    case Function::to_integer: return xsd::NumericType::integer;
    case Function::to_decimal: return xsd::NumericType::decimal;
    case Function::to_float: return xsd::NumericType::float32;
    default: return xsd::NumericType::float64;
  }
}

}  // namespace

Operand cast_to_string(Call& call) {
  switch (call[0].term_class()) {
    case TermClass::numeric: write_number_as_string(call.result, call[0].number()); break;
    case TermClass::boolean: call.result.append(xsd::canonical_boolean(call[0].boolean())); break;
    case TermClass::date_time: write_date_time(call.result, call[0].time()); break;
    case TermClass::date: xsd::append_date(call.result.with_room(room_for_a_value), call[0].time()); break;
    default: return str(call);
  }
  return call.result.as_string();
}

Operand cast_to_boolean(Call& call) {
  std::optional<bool> truth;
  if (call[0].is(TermClass::boolean)) truth = call[0].boolean();
  if (call[0].is(TermClass::numeric)) truth = call[0].number().is_true();
  if (call[0].is(TermClass::string)) truth = xsd::parse_boolean(without_outer_space(call[0].text()));
  return truth ? boolean_operand(*truth) : expression_error;
}

Operand cast_to_number(Call& call) {
  const xsd::NumericType type = target_of_cast(call.function);
  if (call[0].is(TermClass::string) && type == xsd::NumericType::float64) {
    const std::optional<double> parsed = xsd::parse_double(without_outer_space(call[0].text()));
    return parsed ? double_operand(*parsed) : expression_error;
  }
  if (call[0].is(TermClass::string) && type == xsd::NumericType::float32) {
    const std::optional<float> parsed = xsd::parse_float(without_outer_space(call[0].text()));
    return parsed ? float_operand(*parsed) : expression_error;
  }
  std::optional<xsd::Number> number;
  if (call[0].is(TermClass::boolean)) number = xsd::convert(xsd::Number::of_integer(call[0].boolean()), type);
  if (call[0].is(TermClass::numeric)) number = xsd::convert(call[0].number(), type);
  if (call[0].is(TermClass::string)) number = xsd::parse_number(without_outer_space(call[0].text()), type);
  return number ? call.result.number(std::move(*number)) : expression_error;
}

Operand cast_to_date_time(Call& call) {
  std::optional<xsd::DateTime> time;
  if (call[0].is(TermClass::date_time) || call[0].is(TermClass::date)) time = call[0].time();
  if (call[0].is(TermClass::string)) time = xsd::parse_date_time(without_outer_space(call[0].text()));
  if (!time) return expression_error;
  write_date_time(call.result, *time);
  return call.result.as_literal(vocabulary::xsd_date_time);
}

}  // namespace asterism::functions
