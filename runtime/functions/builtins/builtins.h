#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>

#include "runtime/functions/call.h"

namespace asterism::functions {

/// When a site may answer without evaluating.
enum class Reuse : uint8_t {
  never,   ///< Each call has a new result.
  repeat,  ///< When the arguments are those of the call before.
  memo,    ///< Also from a CallMemo: the function decodes its arguments, and mostly returns no temporary.
};

struct Builtin {
  Operand (*evaluate)(Call&) = nullptr;
  size_t least_arguments = 0;
  size_t most_arguments = 0;
  Reuse reuse = Reuse::repeat;
};

Builtin builtin_for(Function function);

/// Whether two values in this order satisfy one of the six comparisons.
inline bool satisfies(std::partial_ordering order, Function comparison) {
  switch (comparison) {
    case Function::equal: return order == 0;
    case Function::not_equal: return order != 0;
    case Function::less: return order < 0;
    case Function::less_equal: return order <= 0;
    case Function::greater: return order > 0;
    default: return order >= 0;
  }
}

// Where one of these serves several functions, it reads which from the call.

// operators.cpp
Operand logical_not(Call& call);
Operand truth_of(Call& call);
Operand same_term(Call& call);
Operand equality(Call& call);
Operand inequality(Call& call);
Operand binary_arithmetic(Call& call);
Operand unary_arithmetic(Call& call);

// terms.cpp
Operand kind_test(Call& call);
Operand str(Call& call);
Operand lang(Call& call);
Operand datatype(Call& call);
Operand iri(Call& call);
Operand strdt(Call& call);
Operand strlang(Call& call);

// fresh_terms.cpp
Operand bnode(Call& call);
Operand uuid(Call& call);
Operand random_double(Call& call);

// strings.cpp
Operand string_length(Call& call);
Operand substring(Call& call);
Operand change_case(Call& call);
Operand string_has_end(Call& call);
Operand string_search(Call& call);
Operand encode_for_uri(Call& call);
Operand concat(Call& call);
Operand lang_matches(Call& call);

// matching.cpp
Operand regex(Call& call);
Operand replace(Call& call);

// times.cpp
Operand now(Call& call);
Operand time_field(Call& call);
Operand time_zone(Call& call);
Operand implicit_timezone(Call& call);
Operand adjust(Call& call);
/// The binary and the unary operators, where an operand is no number.
Operand temporal_arithmetic(Call& call);
Operand signed_duration(Call& call);

// mathematics.cpp
Operand floating_function(Call& call);
Operand round_to_places(Call& call);
Operand whole_division(Call& call);
Operand lesser_or_greater(Call& call);
/// `exact` is the number, or its shortest decimal. A half goes up, or to the even digit. XPath rounds a float or a
/// double by its exact value, so 2.675e0, which is a little less, becomes 2.67.
xsd::Decimal rounded_to_places(const xsd::Decimal& exact, const xsd::Number& number, int64_t places, bool to_even);

// more_strings.cpp
Operand join_strings(Call& call);
Operand compare_strings(Call& call);
Operand codepoints_to_string(Call& call);
Operand normalize_space(Call& call);
Operand normalize_unicode(Call& call);
Operand translate(Call& call);
Operand substring_between(Call& call);
Operand escape_uri(Call& call);
Operand resolve_uri(Call& call);
Operand part_of_name(Call& call);
Operand contains_token(Call& call);

// formatting.cpp
Operand format_number(Call& call);
Operand format_arguments(Call& call);

// hashes.cpp
Operand digest(Call& call);

// casts.cpp
Operand cast_to_string(Call& call);
Operand cast_to_boolean(Call& call);
Operand cast_to_number(Call& call);
Operand number_or_nan(Call& call);
Operand cast_to_integer_subtype(Call& call);
Operand cast_to_temporal(Call& call);
Operand cast_to_text_type(Call& call);
/// What a cast to xsd:string gives. The operand is no blank node.
void append_as_string(CallResult& result, OperandReader& operand);

}  // namespace asterism::functions
