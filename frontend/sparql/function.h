#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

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

/// A function that a query calls by a keyword.
struct BuiltIn {
  std::string_view name;
  Function function;
  size_t min_arguments;
  size_t max_arguments;
};

/// These two ignore case.
std::optional<BuiltIn> find_built_in(std::string_view keyword);
std::optional<AggregateFunction> find_aggregate(std::string_view keyword);

/// The cast to a datatype, by its IRI.
std::optional<Function> find_cast(std::string_view iri);

}  // namespace asterism
