#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace asterism {

/// SPARQL's operators, built-in functions and casts.
// clang-format off
enum class Function : uint8_t {
  // Forms that do not evaluate all their arguments. `logical_or` and `logical_and` take two or more, and the first
  // argument of `in` and `not_in` is the needle.
  logical_or, logical_and, bound, conditional, coalesce, in, not_in,
  // Operators.
  logical_not, equal, not_equal, less, less_equal, greater, greater_equal,
  add, subtract, multiply, divide, unary_plus, unary_minus,
  // Terms.
  same_term, is_iri, is_blank, is_literal, is_numeric, str, lang, datatype, iri, bnode, strdt, strlang, uuid, struuid,
  // Strings.
  strlen, substr, ucase, lcase, strstarts, strends, contains, strbefore, strafter, encode_for_uri, concat,
  lang_matches, regex, replace,
  // Numbers.
  abs, round, ceil, floor, rand,
  // Dates and times.
  now, year, month, day, hours, minutes, seconds, timezone, tz,
  // Hashes.
  md5, sha1, sha256, sha384, sha512,
  // Casts.
  to_string, to_boolean, to_integer, to_decimal, to_float, to_double, to_date_time,
  // The rest are extensions. First the casts to the types that are derived from xsd:integer,
  to_long, to_int, to_short, to_byte, to_unsigned_long, to_unsigned_int, to_unsigned_short, to_unsigned_byte,
  to_non_negative_integer, to_positive_integer, to_non_positive_integer, to_negative_integer,
  // to dates, times and durations,
  to_date_time_stamp, to_date, to_time, to_year, to_year_month, to_month, to_month_day, to_day,
  to_duration, to_day_time_duration, to_year_month_duration,
  // and to the types whose values are texts or bytes.
  to_any_uri, to_normalized_string, to_token, to_language, to_name, to_nc_name, to_name_token,
  to_hex_binary, to_base64_binary,
  // Dates and times.
  adjust, combine_date_time, current_date, current_time, implicit_timezone,
  // Truth.
  effective_boolean, always_true, always_false,
  // Strings.
  concat_any, string_join, compare_strings, codepoint_equal, codepoints_to_string, normalize_space, normalize_unicode,
  translate, substring_between, iri_to_uri, escape_html_uri, resolve_uri, local_name, namespace_name, blank_label,
  contains_token, format_number, format_arguments,
  // Numbers.
  number, round_to_places, round_half_to_even, integer_divide, modulo, minimum_of_two, maximum_of_two,
  pi, euler, exp, exp10, log, log10, sqrt, sin, cos, tan, asin, acos, atan, atan2, pow,
  /// A function that Asterism does not know. Calling it is an expression error.
  unknown,
};
// clang-format on

enum class AggregateFunction : uint8_t { count, sum, avg, min, max, sample, group_concat };

/// SUM and AVG without DISTINCT may be computed in two steps, with joins between them.
enum class AggregatePhase : uint8_t {
  whole,
  partial,  ///< Its result is an opaque term that holds its exact state, also if it has failed.
  final,    ///< Takes such terms, and gives what `whole` would give over their rows.
};

/// The name or symbol as a query writes it: `STRLEN`, `<=`, `xsd:integer`.
std::string_view function_name(Function function);
std::string_view function_name(AggregateFunction function);

/// A function that a query calls by a keyword or an IRI.
struct BuiltIn {
  std::string_view name;
  Function function;
  size_t min_arguments;
  size_t max_arguments;
};

/// These two ignore case.
std::optional<BuiltIn> find_built_in(std::string_view keyword);
std::optional<AggregateFunction> find_aggregate(std::string_view keyword);

/// What an IRI names: a cast, or a function of XPath or of Jena. There may be one for each number of arguments.
std::vector<BuiltIn> find_by_iri(std::string_view iri);

inline bool is_cast(Function function) {
  return function >= Function::to_string && function <= Function::to_base64_binary;
}
/// The IRI of the datatype that a cast gives.
std::string cast_datatype(Function cast);

}  // namespace asterism
