#include "frontend/sparql/function.h"

#include <array>
#include <utility>

#include "frontend/sparql/function_iris.h"
#include "frontend/sparql/tokens/token.h"

namespace asterism {
namespace {

constexpr size_t any_number = SIZE_MAX;

/// A function's first name is the one that is printed.
constexpr auto built_ins = std::to_array<BuiltIn>({
    {"BOUND", Function::bound, 1, 1},
    {"IF", Function::conditional, 3, 3},
    {"COALESCE", Function::coalesce, 0, any_number},
    {"sameTerm", Function::same_term, 2, 2},
    {"isIRI", Function::is_iri, 1, 1},
    {"isURI", Function::is_iri, 1, 1},
    {"isBlank", Function::is_blank, 1, 1},
    {"isLiteral", Function::is_literal, 1, 1},
    {"isNumeric", Function::is_numeric, 1, 1},
    {"STR", Function::str, 1, 1},
    {"LANG", Function::lang, 1, 1},
    {"DATATYPE", Function::datatype, 1, 1},
    {"IRI", Function::iri, 1, 1},
    {"URI", Function::iri, 1, 1},
    {"BNODE", Function::bnode, 0, 1},
    {"STRDT", Function::strdt, 2, 2},
    {"STRLANG", Function::strlang, 2, 2},
    {"UUID", Function::uuid, 0, 0},
    {"STRUUID", Function::struuid, 0, 0},
    {"STRLEN", Function::strlen, 1, 1},
    {"SUBSTR", Function::substr, 2, 3},
    {"UCASE", Function::ucase, 1, 1},
    {"LCASE", Function::lcase, 1, 1},
    {"STRSTARTS", Function::strstarts, 2, 2},
    {"STRENDS", Function::strends, 2, 2},
    {"CONTAINS", Function::contains, 2, 2},
    {"STRBEFORE", Function::strbefore, 2, 2},
    {"STRAFTER", Function::strafter, 2, 2},
    {"ENCODE_FOR_URI", Function::encode_for_uri, 1, 1},
    {"CONCAT", Function::concat, 0, any_number},
    {"langMatches", Function::lang_matches, 2, 2},
    {"REGEX", Function::regex, 2, 3},
    {"REPLACE", Function::replace, 3, 4},
    {"ABS", Function::abs, 1, 1},
    {"ROUND", Function::round, 1, 1},
    {"CEIL", Function::ceil, 1, 1},
    {"FLOOR", Function::floor, 1, 1},
    {"RAND", Function::rand, 0, 0},
    {"NOW", Function::now, 0, 0},
    {"YEAR", Function::year, 1, 1},
    {"MONTH", Function::month, 1, 1},
    {"DAY", Function::day, 1, 1},
    {"HOURS", Function::hours, 1, 1},
    {"MINUTES", Function::minutes, 1, 1},
    {"SECONDS", Function::seconds, 1, 1},
    {"TIMEZONE", Function::timezone, 1, 1},
    {"TZ", Function::tz, 1, 1},
    {"ADJUST", Function::adjust, 2, 2},
    {"MD5", Function::md5, 1, 1},
    {"SHA1", Function::sha1, 1, 1},
    {"SHA256", Function::sha256, 1, 1},
    {"SHA384", Function::sha384, 1, 1},
    {"SHA512", Function::sha512, 1, 1},
});

using NamedFunction = std::pair<std::string_view, Function>;

constexpr auto operator_names = std::to_array<NamedFunction>({
    {"||", Function::logical_or},
    {"&&", Function::logical_and},
    {"IN", Function::in},
    {"NOT IN", Function::not_in},
    {"!", Function::logical_not},
    {"=", Function::equal},
    {"!=", Function::not_equal},
    {"<", Function::less},
    {"<=", Function::less_equal},
    {">", Function::greater},
    {">=", Function::greater_equal},
    {"+", Function::add},
    {"-", Function::subtract},
    {"*", Function::multiply},
    {"/", Function::divide},
    {"+", Function::unary_plus},
    {"-", Function::unary_minus},
});

/// In the order of AggregateFunction.
constexpr auto aggregate_names =
    std::to_array<std::string_view>({"COUNT", "SUM", "AVG", "MIN", "MAX", "SAMPLE", "GROUP_CONCAT"});

}  // namespace

std::string_view function_name(Function function) {
  for (const auto& [name, candidate] : operator_names) {
    if (candidate == function) return name;
  }
  for (const BuiltIn& built_in : built_ins) {
    if (built_in.function == function) return built_in.name;
  }
  for (const BuiltIn& named : functions_with_iris()) {
    if (named.function == function) return named.name;
  }
  return "unknown";
}

std::string_view function_name(AggregateFunction function) { return aggregate_names.at(static_cast<size_t>(function)); }

std::optional<BuiltIn> find_built_in(std::string_view keyword) {
  for (const BuiltIn& built_in : built_ins) {
    if (sparql::same_keyword(keyword, built_in.name)) return built_in;
  }
  return std::nullopt;
}

std::optional<AggregateFunction> find_aggregate(std::string_view keyword) {
  for (size_t i = 0; i < aggregate_names.size(); ++i) {
    if (sparql::same_keyword(keyword, aggregate_names[i])) return static_cast<AggregateFunction>(i);
  }
  return std::nullopt;
}

}  // namespace asterism
