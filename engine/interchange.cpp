#include "engine/interchange.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "frontend/rdf/ntriples_writer.h"
#include "frontend/rdf/rdf_format.h"
#include "frontend/sparql/tokens/lexer.h"
#include "frontend/text/utf8.h"
#include "frontend/values/boolean.h"
#include "frontend/values/date_time.h"
#include "frontend/values/number.h"
#include "frontend/vocabulary.h"

namespace asterism {
namespace {

using NativeType = NativeValue::Type;

constexpr int64_t seconds_in_day = 86'400;

std::optional<NativeValue> native_number(const xsd::Number& number) {
  constexpr int64_t most_digits = 38;
  if (!number.is_exact()) {
    const bool is_single = number.type == xsd::NumericType::float32;
    return NativeValue{.type = is_single ? NativeType::float32 : NativeType::float64, .floating = number.floating};
  }
  xsd::Decimal::DigitBuffer buffer;
  const xsd::Decimal::Digits digits = number.exact.digits(buffer);
  const int64_t scale = std::max<int64_t>(0, -digits.exponent());
  const int64_t whole_digits = std::max<int64_t>(0, digits.magnitude);
  if (whole_digits + scale > most_digits) return std::nullopt;

  NativeValue value{.type = number.type == xsd::NumericType::integer ? NativeType::integer : NativeType::decimal,
                    .scale = static_cast<int>(scale),
                    .whole_digits = static_cast<int>(whole_digits)};
  for (const char digit : digits.significant) value.whole = value.whole * 10 + (digit - '0');
  for (int64_t zeros = digits.exponent(); zeros > 0; --zeros) value.whole *= 10;
  value.whole *= number.exact.sign();
  if (const double nearest = number.exact.to_double(); number.exact.compare_with(nearest) == 0)
    value.floating = nearest;
  return value;
}

/// Since 1970 in UTC.
std::optional<int64_t> native_microseconds(const std::optional<xsd::DateTime>& time) {
  constexpr int64_t start_of_year_1 = -62'135'596'800;
  constexpr int64_t start_of_year_10000 = 253'402'300'800;
  constexpr size_t fraction_digits = 6;
  if (!time || time->fraction.size() > fraction_digits) return std::nullopt;
  int64_t count = time->utc_seconds();
  if (count < start_of_year_1 || count >= start_of_year_10000) return std::nullopt;
  int64_t fraction = 0;
  for (size_t place = 0; place < fraction_digits; ++place) {
    count *= 10;
    fraction = fraction * 10 + (place < time->fraction.size() ? time->fraction[place] - '0' : 0);
  }
  return count + fraction;
}

std::optional<NativeValue> native_time(TermView term) {
  if (term.datatype == vocabulary::xsd_date) {
    const std::optional<xsd::DateTime> day = xsd::parse_date(term.text);
    if (!native_microseconds(day) || day->zone_minutes) return std::nullopt;
    return NativeValue{.type = NativeType::date, .whole = day->local_seconds / seconds_in_day};
  }
  if (term.datatype == vocabulary::xsd_time) {
    const std::string on_first_day = fmt::format("1970-01-01T{}", term.text);
    const std::optional<xsd::DateTime> time = xsd::parse_date_time(on_first_day);
    const std::optional<int64_t> count = native_microseconds(time);
    if (!count || time->zone_minutes) return std::nullopt;
    // 24:00:00 is midnight too.
    return NativeValue{.type = NativeType::time, .whole = *count % (seconds_in_day * 1'000'000)};
  }
  const bool needs_zone = term.datatype == "http://www.w3.org/2001/XMLSchema#dateTimeStamp";
  if (!needs_zone && term.datatype != vocabulary::xsd_date_time) return std::nullopt;
  const std::optional<xsd::DateTime> time = xsd::parse_date_time(term.text);
  const std::optional<int64_t> count = native_microseconds(time);
  if (!count || (needs_zone && !time->zone_minutes)) return std::nullopt;
  return NativeValue{.type = time->zone_minutes ? NativeType::date_time : NativeType::local_date_time, .whole = *count};
}

bool is_one_token(const std::string& text, sparql::TokenKind kind) try {
  const sparql::QueryText source(text, "");
  const sparql::Token token = sparql::Lexer(source).next();
  return token.kind == kind && token.text == text;
} catch (const Error&) {
  return false;
}

}  // namespace

std::optional<NativeValue> native_value(TermView term) {
  if (!term.datatype.starts_with(vocabulary::xsd)) return std::nullopt;
  if (const std::optional<xsd::Number> number = xsd::parse_number(term.text, term.datatype))
    return native_number(*number);
  if (term.datatype != vocabulary::xsd_boolean) return native_time(term);
  const std::optional<bool> truth = xsd::parse_boolean(term.text);
  if (!truth) return std::nullopt;
  return NativeValue{.type = NativeType::boolean, .whole = *truth};
}

void append_term(std::string& out, TermView term) { append_ntriples(out, term); }

void check_term(TermView term) {
  const auto require = [](bool holds, const char* rule) {
    if (!holds) throw Error(ErrorKind::usage, rule);
  };
  for (const std::string_view part : {term.text, term.datatype, term.language})
    require(utf8::find_invalid(part) == nullptr, "a term's text must be UTF-8");
  require(term.kind == TermKind::literal || (term.datatype.empty() && term.language.empty()),
          "only a literal can have a datatype or a language");
  require(term.datatype.empty() || term.language.empty(), "a literal cannot have both a datatype and a language");
  require(term.datatype != vocabulary::xsd_string, "the datatype xsd:string must be left empty");
  require(std::ranges::none_of(term.language, [](char c) { return c >= 'A' && c <= 'Z'; }),
          "a language tag must be in lower case");
  if (term.kind == TermKind::blank && !is_one_token(fmt::format("_:{}", term.text), sparql::TokenKind::blank_label))
    throw Error(ErrorKind::usage, fmt::format("'{}' cannot be a blank node's label", term.text));
  if (!term.language.empty() && !is_one_token(fmt::format("@{}", term.language), sparql::TokenKind::language))
    throw Error(ErrorKind::usage, fmt::format("'{}' is not a language tag", term.language));
}

std::optional<RdfFormat> rdf_format_by_name(std::string_view name) {
  return rdf_format_by_file_name(fmt::format(".{}", name));
}

}  // namespace asterism
