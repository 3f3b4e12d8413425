#include "frontend/sparql/function_iris.h"

#include <array>

#include "frontend/vocabulary.h"

namespace asterism {
namespace {

struct FunctionNamespace {
  std::string_view prefix;
  std::string_view iri;
};

constexpr auto function_namespaces = std::to_array<FunctionNamespace>({
    {"xsd:", vocabulary::xsd},
    {"fn:", "http://www.w3.org/2005/xpath-functions#"},
    {"math:", "http://www.w3.org/2005/xpath-functions/math#"},
    {"afn:", "http://jena.apache.org/ARQ/function#"},
    {"afn:", "http://jena.hpl.hp.com/ARQ/function#"},
});

constexpr auto named_by_iris = std::to_array<BuiltIn>({
    {"xsd:string", Function::to_string, 1, 1},
    {"xsd:boolean", Function::to_boolean, 1, 1},
    {"xsd:integer", Function::to_integer, 1, 1},
    {"xsd:decimal", Function::to_decimal, 1, 1},
    {"xsd:float", Function::to_float, 1, 1},
    {"xsd:double", Function::to_double, 1, 1},
    {"xsd:dateTime", Function::to_date_time, 1, 1},
    {"xsd:long", Function::to_long, 1, 1},
    {"xsd:int", Function::to_int, 1, 1},
    {"xsd:short", Function::to_short, 1, 1},
    {"xsd:byte", Function::to_byte, 1, 1},
    {"xsd:unsignedLong", Function::to_unsigned_long, 1, 1},
    {"xsd:unsignedInt", Function::to_unsigned_int, 1, 1},
    {"xsd:unsignedShort", Function::to_unsigned_short, 1, 1},
    {"xsd:unsignedByte", Function::to_unsigned_byte, 1, 1},
    {"xsd:nonNegativeInteger", Function::to_non_negative_integer, 1, 1},
    {"xsd:positiveInteger", Function::to_positive_integer, 1, 1},
    {"xsd:nonPositiveInteger", Function::to_non_positive_integer, 1, 1},
    {"xsd:negativeInteger", Function::to_negative_integer, 1, 1},
    {"xsd:dateTimeStamp", Function::to_date_time_stamp, 1, 1},
    {"xsd:date", Function::to_date, 1, 1},
    {"xsd:time", Function::to_time, 1, 1},
    {"xsd:gYear", Function::to_year, 1, 1},
    {"xsd:gYearMonth", Function::to_year_month, 1, 1},
    {"xsd:gMonth", Function::to_month, 1, 1},
    {"xsd:gMonthDay", Function::to_month_day, 1, 1},
    {"xsd:gDay", Function::to_day, 1, 1},
    {"xsd:duration", Function::to_duration, 1, 1},
    {"xsd:dayTimeDuration", Function::to_day_time_duration, 1, 1},
    {"xsd:yearMonthDuration", Function::to_year_month_duration, 1, 1},
    {"xsd:anyURI", Function::to_any_uri, 1, 1},
    {"xsd:normalizedString", Function::to_normalized_string, 1, 1},
    {"xsd:token", Function::to_token, 1, 1},
    {"xsd:language", Function::to_language, 1, 1},
    {"xsd:Name", Function::to_name, 1, 1},
    {"xsd:NCName", Function::to_nc_name, 1, 1},
    {"xsd:NMTOKEN", Function::to_name_token, 1, 1},
    {"xsd:hexBinary", Function::to_hex_binary, 1, 1},
    {"xsd:base64Binary", Function::to_base64_binary, 1, 1},
    {"fn:not", Function::logical_not, 1, 1},
    {"fn:boolean", Function::effective_boolean, 1, 1},
    {"fn:true", Function::always_true, 0, 0},
    {"fn:false", Function::always_false, 0, 0},
    {"fn:string", Function::to_string, 1, 1},
    {"fn:number", Function::number, 1, 1},
    {"fn:string-length", Function::strlen, 1, 1},
    {"fn:substring", Function::substr, 2, 3},
    {"fn:upper-case", Function::ucase, 1, 1},
    {"fn:lower-case", Function::lcase, 1, 1},
    {"fn:starts-with", Function::strstarts, 2, 2},
    {"fn:ends-with", Function::strends, 2, 2},
    {"fn:contains", Function::contains, 2, 2},
    {"fn:substring-before", Function::strbefore, 2, 2},
    {"fn:substring-after", Function::strafter, 2, 2},
    {"fn:matches", Function::regex, 2, 3},
    {"fn:replace", Function::replace, 3, 4},
    {"fn:concat", Function::concat_any, 0, SIZE_MAX},
    {"fn:compare", Function::compare_strings, 2, 2},
    {"fn:codepoint-equal", Function::codepoint_equal, 2, 2},
    {"fn:codepoints-to-string", Function::codepoints_to_string, 0, SIZE_MAX},
    {"fn:normalize-space", Function::normalize_space, 1, 1},
    {"fn:normalize-unicode", Function::normalize_unicode, 1, 2},
    {"fn:translate", Function::translate, 3, 3},
    {"fn:encode-for-uri", Function::encode_for_uri, 1, 1},
    {"fn:iri-to-uri", Function::iri_to_uri, 1, 1},
    {"fn:escape-html-uri", Function::escape_html_uri, 1, 1},
    {"fn:resolve-uri", Function::resolve_uri, 1, 2},
    {"fn:contains-token", Function::contains_token, 2, 2},
    {"fn:format-number", Function::format_number, 2, 2},
    {"fn:abs", Function::abs, 1, 1},
    {"fn:ceiling", Function::ceil, 1, 1},
    {"fn:floor", Function::floor, 1, 1},
    {"fn:round", Function::round, 1, 1},
    {"fn:round", Function::round_to_places, 2, 2},
    {"fn:round-half-to-even", Function::round_half_to_even, 1, 2},
    {"fn:numeric-integer-divide", Function::integer_divide, 2, 2},
    {"fn:numeric-mod", Function::modulo, 2, 2},
    {"fn:year-from-dateTime", Function::year, 1, 1},
    {"fn:month-from-dateTime", Function::month, 1, 1},
    {"fn:day-from-dateTime", Function::day, 1, 1},
    {"fn:hours-from-dateTime", Function::hours, 1, 1},
    {"fn:minutes-from-dateTime", Function::minutes, 1, 1},
    {"fn:seconds-from-dateTime", Function::seconds, 1, 1},
    {"fn:timezone-from-dateTime", Function::timezone, 1, 1},
    {"fn:year-from-date", Function::year, 1, 1},
    {"fn:month-from-date", Function::month, 1, 1},
    {"fn:day-from-date", Function::day, 1, 1},
    {"fn:timezone-from-date", Function::timezone, 1, 1},
    {"fn:hours-from-time", Function::hours, 1, 1},
    {"fn:minutes-from-time", Function::minutes, 1, 1},
    {"fn:seconds-from-time", Function::seconds, 1, 1},
    {"fn:timezone-from-time", Function::timezone, 1, 1},
    {"fn:years-from-duration", Function::year, 1, 1},
    {"fn:months-from-duration", Function::month, 1, 1},
    {"fn:days-from-duration", Function::day, 1, 1},
    {"fn:hours-from-duration", Function::hours, 1, 1},
    {"fn:minutes-from-duration", Function::minutes, 1, 1},
    {"fn:seconds-from-duration", Function::seconds, 1, 1},
    {"fn:adjust-dateTime-to-timezone", Function::adjust, 1, 2},
    {"fn:adjust-date-to-timezone", Function::adjust, 1, 2},
    {"fn:adjust-time-to-timezone", Function::adjust, 1, 2},
    {"fn:dateTime", Function::combine_date_time, 2, 2},
    {"fn:current-dateTime", Function::now, 0, 0},
    {"fn:current-date", Function::current_date, 0, 0},
    {"fn:current-time", Function::current_time, 0, 0},
    {"fn:implicit-timezone", Function::implicit_timezone, 0, 0},
    {"math:pi", Function::pi, 0, 0},
    {"math:exp", Function::exp, 1, 1},
    {"math:exp10", Function::exp10, 1, 1},
    {"math:log", Function::log, 1, 1},
    {"math:log10", Function::log10, 1, 1},
    {"math:sqrt", Function::sqrt, 1, 1},
    {"math:sin", Function::sin, 1, 1},
    {"math:cos", Function::cos, 1, 1},
    {"math:tan", Function::tan, 1, 1},
    {"math:asin", Function::asin, 1, 1},
    {"math:acos", Function::acos, 1, 1},
    {"math:atan", Function::atan, 1, 1},
    {"math:atan2", Function::atan2, 2, 2},
    {"math:pow", Function::pow, 2, 2},
    {"afn:localname", Function::local_name, 1, 1},
    {"afn:namespace", Function::namespace_name, 1, 1},
    {"afn:bnode", Function::blank_label, 1, 1},
    {"afn:strjoin", Function::string_join, 1, SIZE_MAX},
    {"afn:substr", Function::substring_between, 2, 3},
    {"afn:substring", Function::substring_between, 2, 3},
    {"afn:sprintf", Function::format_arguments, 1, SIZE_MAX},
    {"afn:strlen", Function::strlen, 1, 1},
    {"afn:sha1sum", Function::sha1, 1, 1},
    {"afn:min", Function::minimum_of_two, 2, 2},
    {"afn:max", Function::maximum_of_two, 2, 2},
    {"afn:pi", Function::pi, 0, 0},
    {"afn:e", Function::euler, 0, 0},
    {"afn:sqrt", Function::sqrt, 1, 1},
    {"afn:now", Function::now, 0, 0},
    {"afn:uuid", Function::uuid, 0, 0},
    {"afn:struuid", Function::struuid, 0, 0},
    {"afn:adjust-to-timezone", Function::adjust, 1, 2},
    {"afn:timezone", Function::implicit_timezone, 0, 0},
});

}  // namespace

std::span<const BuiltIn> functions_with_iris() { return named_by_iris; }

std::vector<BuiltIn> find_by_iri(std::string_view iri) {
  std::vector<BuiltIn> found;
  for (const FunctionNamespace& space : function_namespaces) {
    if (!iri.starts_with(space.iri)) continue;
    const std::string name = std::string(space.prefix).append(iri.substr(space.iri.size()));
    for (const BuiltIn& named : named_by_iris) {
      if (named.name == name) found.push_back(named);
    }
  }
  return found;
}

std::string cast_datatype(Function cast) {
  const std::string_view name = function_name(cast);
  return std::string(vocabulary::xsd).append(name.substr(name.find(':') + 1));
}

}  // namespace asterism
