#include <cmath>
#include <optional>
#include <utility>

#include "frontend/text/ascii.h"
#include "frontend/text/utf8.h"
#include "frontend/values/arithmetic.h"
#include "frontend/values/boolean.h"
#include "frontend/values/text_types.h"
#include "runtime/functions/builtins/builtins.h"
#include "runtime/functions/regex/character_sets.h"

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

/// The datatype that a site casts to.
struct CastTarget : SiteState {
  std::string datatype;
};

const std::string& target_datatype(Call& call) {
  std::string& datatype = call.state<CastTarget>().datatype;
  if (datatype.empty()) datatype = cast_datatype(call.function);
  return datatype;
}

/// Whether a cast reads its text as a lexical form: it is a string, or of a type that is derived from xsd:string.
bool is_cast_as_text(OperandReader& operand) {
  return operand.is(TermClass::string) ||
         (operand.is(TermClass::other) && xsd::is_string_subtype(operand.term().datatype));
}

/// True unless the cast is to one of XML's kinds of name.
bool has_name_characters(std::string_view text, Function cast) {
  if (cast != Function::to_name && cast != Function::to_nc_name && cast != Function::to_name_token) return true;
  if (text.empty() || (cast == Function::to_nc_name && text.find(':') != std::string_view::npos)) return false;
  for (char kind = cast == Function::to_name_token ? 'c' : 'i'; !text.empty(); kind = 'c') {
    if (escape_set(kind)->contains(static_cast<UChar32>(utf8::take(text).value_or(0))) == 0) return false;
  }
  return true;
}

xsd::NumericType target_of_cast(Function function) {
  switch (function) {
    case Function::to_decimal: return xsd::NumericType::decimal;
    case Function::to_float: return xsd::NumericType::float32;
    case Function::number:
    case Function::to_double: return xsd::NumericType::float64;
    default: return xsd::NumericType::integer;
  }
}

}  // namespace

void append_as_string(CallResult& result, OperandReader& operand) {
  if (operand.is(TermClass::numeric)) {
    write_number_as_string(result, operand.number());
  } else if (operand.is(TermClass::boolean)) {
    result.append(xsd::canonical_boolean(operand.boolean()));
  } else if (const xsd::Temporal* time = operand.temporal()) {
    xsd::append_canonical(result.with_room(room_for_a_value + operand.text().size()), *time);
  } else {
    result.append(operand.text());
  }
}

Operand cast_to_string(Call& call) {
  if (!call[0].is(TermClass::numeric) && !call[0].is(TermClass::boolean) && call[0].temporal() == nullptr)
    return str(call);
  append_as_string(call.result, call[0]);
  return call.result.as_string();
}

Operand cast_to_boolean(Call& call) {
  std::optional<bool> truth;
  if (call[0].is(TermClass::boolean)) truth = call[0].boolean();
  if (call[0].is(TermClass::numeric)) truth = call[0].number().is_true();
  if (is_cast_as_text(call[0])) truth = xsd::parse_boolean(without_outer_space(call[0].text()));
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
  if (is_cast_as_text(call[0])) number = xsd::parse_number(without_outer_space(call[0].text()), type);
  return number ? call.result.number(std::move(*number)) : expression_error;
}

Operand number_or_nan(Call& call) {
  const Operand number = cast_to_number(call);
  return is_error(number) ? double_operand(NAN) : number;
}

Operand cast_to_integer_subtype(Call& call) {
  const Operand integer = cast_to_number(call);
  if (is_error(integer)) return expression_error;
  const xsd::Number number = integer.kind == OperandKind::integer
                                 ? xsd::Number::of_integer(static_cast<int64_t>(integer.bits))
                                 : TemporaryTerm::of(integer).number;
  write_number_as_string(call.result, number);
  // A literal outside its type's range is ill-formed, and so no number.
  const Operand literal = call.result.as_literal(target_datatype(call));
  return TemporaryTerm::of(literal).term_class == TermClass::numeric ? literal : expression_error;
}

Operand cast_to_temporal(Call& call) {
  const xsd::TemporalType type = xsd::temporal_type(target_datatype(call)).value();
  std::optional<xsd::Temporal> time;
  if (call[0].temporal() != nullptr) time = xsd::convert(*call[0].temporal(), type);
  if (is_cast_as_text(call[0])) time = xsd::parse_temporal(without_outer_space(call[0].text()), type);
  return time ? call.result.temporal(xsd::TemporalLiteral::of(*time)) : expression_error;
}

Operand cast_to_text_type(Call& call) {
  const std::string& datatype = target_datatype(call);
  const std::string_view source = call[0].term().datatype;
  const bool is_binary = xsd::is_binary(datatype);
  const bool fits = is_cast_as_text(call[0]) || source == datatype || (is_binary && xsd::is_binary(source)) ||
                    (call.function == Function::to_any_uri && call[0].is(TermClass::iri)) ||
                    (xsd::is_string_subtype(datatype) && !call[0].is(TermClass::blank));
  if (!fits) return expression_error;
  append_as_string(call.result, call[0]);
  std::string& text = call.result.with_room(is_binary ? call[0].text().size() : 0);
  const bool is_valid = is_binary ? xsd::convert_binary(text, xsd::is_binary(source) ? source : datatype, datatype)
                                  : xsd::normalize_text(text, datatype);
  return is_valid && has_name_characters(text, call.function) ? call.result.as_literal(datatype) : expression_error;
}

}  // namespace asterism::functions
