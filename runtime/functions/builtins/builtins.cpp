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
    case F::now: return {now, 0, 0};
    case F::year: case F::month: case F::day: case F::hours: case F::minutes: return {time_field, 1, 1, Reuse::memo};
    case F::seconds: return {time_field, 1, 1};
    case F::timezone: case F::tz: return {time_zone, 1, 1};
    case F::md5: case F::sha1: case F::sha256: case F::sha384: case F::sha512: return {digest, 1, 1};
    case F::to_string: return {cast_to_string, 1, 1};
    case F::to_boolean: return {cast_to_boolean, 1, 1, Reuse::memo};
    case F::to_integer: case F::to_float: case F::to_double: return {cast_to_number, 1, 1, Reuse::memo};
    case F::to_decimal: return {cast_to_number, 1, 1};
    case F::to_date_time: return {cast_to_date_time, 1, 1};
    case F::unknown: return {[](Call&) { return expression_error; }, 0, SIZE_MAX};
  }
  // clang-format on
  return {[](Call&) -> Operand { throw Error(ErrorKind::internal, "a functional form was called as a function"); }, 0,
          SIZE_MAX};
}

}  // namespace asterism::functions
