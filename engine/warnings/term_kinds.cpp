#include "engine/warnings/term_kinds.h"

#include <bit>

#include "frontend/values/temporal.h"
#include "frontend/values/term_order.h"

namespace asterism::foresight {
namespace {

Kinds kind_of_type(xsd::TemporalType type) {
  using namespace kind;
  constexpr std::array kinds{date_time, date_time, date, time, year, year_month, month, month_day, day};
  return xsd::is_duration(type) ? duration : kinds[static_cast<size_t>(type)];
}

Signature signature_of_cast(Function cast) {
  using namespace kind;
  if (const std::optional<xsd::TemporalType> type = xsd::temporal_type(cast_datatype(cast))) {
    const Kinds target = kind_of_type(*type);
    return {target, {string | other | target | (target == duration ? 0 : target == time ? date_time : instant)}};
  }
  if (cast == Function::to_string) return {string, {any & ~blank}};
  if (cast >= Function::to_any_uri) return {other, {any & ~blank}};
  return {cast == Function::to_boolean ? boolean : number, {string | other | number | boolean}};
}

}  // namespace

Kinds kind_of(TermView term) {
  if (const std::optional<xsd::Temporal> time = xsd::parse_temporal(term)) return kind_of_type(time->type);
  switch (classify(term)) {
    case TermClass::blank: return kind::blank;
    case TermClass::iri: return kind::iri;
    case TermClass::numeric: return kind::number;
    case TermClass::boolean: return kind::boolean;
    case TermClass::string: return kind::string;
    case TermClass::tagged_string: return kind::tagged;
    default: return kind::other;
  }
}

std::string describe(Kinds kinds) {
  if (kinds == kind::any) return "any term";
  if (kinds == kind::resource) return "an IRI or a blank node";
  if (kinds == kind::text) return "a string";
  // In the order of the bits.
  constexpr std::array names{"a blank node", "an IRI",
                             "a number",     "a boolean",
                             "a string",     "a string with a language tag",
                             "a dateTime",   "a date",
                             "a time",       "a gYear",
                             "a gYearMonth", "a gMonth",
                             "a gMonthDay",  "a gDay",
                             "a duration",   "a literal that is ill-formed or of an unknown type"};
  std::string text;
  for (; kinds != 0; kinds &= kinds - 1) text.append(text.empty() ? "" : " or ").append(names[std::countr_zero(kinds)]);
  return text;
}

Signature signature_of(Function function) {
  using namespace kind;
  using F = Function;
  if (is_cast(function)) return signature_of_cast(function);
  if (function >= F::round_to_places && function <= F::pow) return {number, {number, number}};
  // clang-format off
  switch (function) {
    case F::logical_not: case F::effective_boolean: return {boolean, {truth}};
    case F::logical_or: case F::logical_and: return {boolean, {truth, truth}};
    case F::conditional: return {any, {truth, any}};
    case F::bound: case F::in: case F::not_in: case F::equal: case F::not_equal: case F::less: case F::less_equal:
    case F::greater: case F::greater_equal: case F::same_term: case F::is_iri: case F::is_blank: case F::is_literal:
    case F::is_numeric: case F::always_true: case F::always_false:
      return {boolean};
    case F::unary_plus: case F::unary_minus: return {number | duration, {number | duration}};

    case F::str: case F::concat_any: case F::string_join: return {string, {any & ~blank, any & ~blank}};
    case F::lang: return {string, {literal}};
    case F::datatype: return {iri, {literal}};
    case F::iri: return {iri, {iri | string}};
    case F::bnode: return {blank, {string}};
    case F::strdt: return {literal, {string, iri}};
    case F::strlang: return {tagged, {string, string}};
    case F::uuid: return {iri};
    case F::struuid: return {string};
    case F::local_name: case F::namespace_name: return {string, {iri}};
    case F::blank_label: return {string, {blank}};

    case F::strlen: case F::compare_strings: return {number, {text, text}};
    case F::substr: case F::substring_between: return {text, {text, number}};
    case F::ucase: case F::lcase: case F::strbefore: case F::strafter: case F::concat: case F::normalize_space:
    case F::normalize_unicode: case F::translate:
      return {text, {text, text}};
    case F::strstarts: case F::strends: case F::contains: case F::codepoint_equal: case F::contains_token:
      return {boolean, {text, text}};
    case F::format_arguments: return {string, {text, any & ~blank}};
    case F::format_number: return {string, {number, string}};
    case F::encode_for_uri: return {string, {text}};
    case F::iri_to_uri: case F::escape_html_uri: return {string, {text | iri}};
    case F::resolve_uri: return {other, {string | iri | other, string | iri | other}};
    case F::codepoints_to_string: return {string, {number, number}};
    case F::lang_matches: return {boolean, {string, string}};
    case F::regex: return {boolean, {text, string}};
    case F::replace: return {text, {text, string}};
    case F::md5: case F::sha1: case F::sha256: case F::sha384: case F::sha512: return {string, {string}};

    case F::abs: case F::round: case F::ceil: case F::floor: return {number, {number}};
    case F::rand: case F::number: return {number};

    case F::now: return {date_time};
    case F::current_date: return {date};
    case F::current_time: return {time};
    case F::year: return {number, {instant | year | year_month | duration}};
    case F::month: return {number, {instant | year_month | month | month_day | duration}};
    case F::day: return {number, {instant | month_day | day | duration}};
    case F::hours: case F::minutes: case F::seconds: return {number, {date_time | time | duration}};
    case F::timezone: case F::implicit_timezone: return {duration, {moment}};
    case F::tz: return {string, {moment}};
    case F::adjust: return {moment, {moment, duration | string}};
    case F::combine_date_time: return {date_time, {date, time}};
    default: return {};
  }
  // clang-format on
}

Kinds kinds_of_arithmetic(Function function, Kinds left, Kinds right) {
  using namespace kind;
  constexpr Kinds movable = instant | time | duration;
  const auto given = [&](Kinds first, Kinds second, Kinds result) {
    return (left & first) != 0 && (right & second) != 0 ? result : 0;
  };
  const Kinds moved = given(movable, duration, left & movable);
  const Kinds scaled = given(duration, number, duration);
  const Kinds of_numbers = given(number, number, number);
  switch (function) {
    case Function::add: return of_numbers | moved | given(duration, movable, right & movable);
    case Function::subtract:
      return of_numbers | moved | given(instant, instant, duration) | given(time, time, duration);
    case Function::multiply: return of_numbers | scaled | given(number, duration, duration);
    default: return of_numbers | scaled | given(duration, duration, number);
  }
}

bool have_an_order(Kinds left, Kinds right) {
  using namespace kind;
  return (left & right & (number | boolean | string | moment | duration)) != 0 ||
         ((left & instant) != 0 && (right & instant) != 0);
}

}  // namespace asterism::foresight
