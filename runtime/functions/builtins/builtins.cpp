#include "runtime/functions/builtins/builtins.h"

#include "frontend/error.h"

namespace asterism::functions {

Builtin builtin_for(Function function) {
  using F = Function;
  // clang-format off
  switch (function) {
    case F::logical_or: case F::logical_and: case F::bound: case F::conditional: case F::coalesce: case F::in:
    case F::not_in:
      break;
    case F::logical_not: return {logical_not, 1, 1};
    case F::equal: case F::not_equal: return {equality, 2, 2, Reuse::memo};
    case F::less: case F::less_equal: case F::greater: case F::greater_equal: return {inequality, 2, 2, Reuse::memo};
    case F::add: case F::subtract: case F::multiply: case F::divide: return {binary_arithmetic, 2, 2};
    case F::unary_plus: case F::unary_minus: case F::abs: case F::round: case F::ceil: case F::floor:
      return {unary_arithmetic, 1, 1};
    case F::same_term: return {same_term, 2, 2};
    case F::is_iri: case F::is_blank: case F::is_literal: case F::is_numeric: return {kind_test, 1, 1};
    case F::str: return {str, 1, 1};
    case F::lang: return {lang, 1, 1, Reuse::memo};
    case F::datatype: return {datatype, 1, 1, Reuse::memo};
    case F::iri: return {iri, 1, 1};
    case F::strdt: return {strdt, 2, 2};
    case F::strlang: return {strlang, 2, 2};
    case F::bnode: return {bnode, 0, 2, Reuse::never};
    case F::uuid: case F::struuid: return {uuid, 0, 0, Reuse::never};
    case F::rand: return {random_double, 0, 0, Reuse::never};
    case F::strlen: return {string_length, 1, 1, Reuse::memo};
    case F::substr: return {substring, 2, 3};
    case F::ucase: case F::lcase: return {change_case, 1, 1};
    case F::strstarts: case F::strends: return {string_has_end, 2, 2, Reuse::memo};
    case F::contains: return {string_search, 2, 2, Reuse::memo};
    case F::strbefore: case F::strafter: return {string_search, 2, 2};
    case F::encode_for_uri: return {encode_for_uri, 1, 1};
    case F::concat: return {concat, 0, SIZE_MAX};
    case F::lang_matches: return {lang_matches, 2, 2, Reuse::memo};
    case F::regex: return {regex, 2, 3, Reuse::memo};
    case F::replace: return {replace, 3, 4};
    case F::now: case F::current_date: case F::current_time: return {now, 0, 0};
    case F::year: case F::month: case F::day: case F::hours: case F::minutes: return {time_field, 1, 1, Reuse::memo};
    case F::seconds: return {time_field, 1, 1};
    case F::timezone: case F::tz: return {time_zone, 1, 1};
    case F::md5: case F::sha1: case F::sha256: case F::sha384: case F::sha512: return {digest, 1, 1};
    case F::to_string: return {cast_to_string, 1, 1};
    case F::to_boolean: return {cast_to_boolean, 1, 1, Reuse::memo};
    case F::to_integer: case F::to_float: case F::to_double: return {cast_to_number, 1, 1, Reuse::memo};
    case F::to_decimal: return {cast_to_number, 1, 1};
    case F::to_long: case F::to_int: case F::to_short: case F::to_byte: case F::to_unsigned_long:
    case F::to_unsigned_int: case F::to_unsigned_short: case F::to_unsigned_byte: case F::to_non_negative_integer:
    case F::to_positive_integer: case F::to_non_positive_integer: case F::to_negative_integer:
      return {cast_to_integer_subtype, 1, 1};
    case F::to_date_time: case F::to_date_time_stamp: case F::to_date: case F::to_time: case F::to_year:
    case F::to_year_month: case F::to_month: case F::to_month_day: case F::to_day: case F::to_duration:
    case F::to_day_time_duration: case F::to_year_month_duration:
      return {cast_to_temporal, 1, 1};
    case F::to_any_uri: case F::to_normalized_string: case F::to_token: case F::to_language: case F::to_name:
    case F::to_nc_name: case F::to_name_token: case F::to_hex_binary: case F::to_base64_binary:
      return {cast_to_text_type, 1, 1};

    case F::adjust: return {adjust, 1, 2};
    case F::combine_date_time: return {temporal_arithmetic, 2, 2};
    case F::implicit_timezone: return {implicit_timezone, 0, 0};
    case F::effective_boolean: return {truth_of, 1, 1};
    case F::always_true: case F::always_false: return {truth_of, 0, 0};

    case F::concat_any: return {join_strings, 0, SIZE_MAX};
    case F::string_join: return {join_strings, 1, SIZE_MAX};
    case F::compare_strings: case F::codepoint_equal: return {compare_strings, 2, 2};
    case F::codepoints_to_string: return {codepoints_to_string, 0, SIZE_MAX};
    case F::normalize_space: return {normalize_space, 1, 1};
    case F::normalize_unicode: return {normalize_unicode, 1, 2};
    case F::translate: return {translate, 3, 3};
    case F::substring_between: return {substring_between, 2, 3};
    case F::iri_to_uri: case F::escape_html_uri: return {escape_uri, 1, 1};
    case F::resolve_uri: return {resolve_uri, 1, 2};
    case F::local_name: case F::namespace_name: case F::blank_label: return {part_of_name, 1, 1};

    case F::contains_token: return {contains_token, 2, 2};
    case F::format_number: return {format_number, 2, 2};
    case F::format_arguments: return {format_arguments, 1, SIZE_MAX};

    case F::number: return {number_or_nan, 1, 1};
    case F::round_to_places: case F::round_half_to_even: return {round_to_places, 1, 2};
    case F::integer_divide: case F::modulo: return {whole_division, 2, 2};
    case F::minimum_of_two: case F::maximum_of_two: return {lesser_or_greater, 2, 2};
    case F::pi: case F::euler: return {floating_function, 0, 0};
    case F::exp: case F::exp10: case F::log: case F::log10: case F::sqrt: case F::sin: case F::cos: case F::tan:
    case F::asin: case F::acos: case F::atan:
      return {floating_function, 1, 1};
    case F::atan2: case F::pow: return {floating_function, 2, 2};

    case F::unknown: return {[](Call&) { return expression_error; }, 0, SIZE_MAX};
  }
  // clang-format on
  return {[](Call&) -> Operand { throw Error(ErrorKind::internal, "a functional form was called as a function"); }, 0,
          SIZE_MAX};
}

}  // namespace asterism::functions
