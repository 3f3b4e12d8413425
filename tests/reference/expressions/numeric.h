#pragma once

#include <compare>
#include <optional>
#include <string>
#include <string_view>

#include "frontend/sparql/function.h"
#include "frontend/term.h"

// Numbers, as terms. Results are in canonical form: `2`, `2.0`, `2.0E0`. Nothing is an error.
namespace asterism::reference {

bool has_numeric_datatype(const Term& term);
/// A well-formed one.
bool is_number(const Term& term);

/// These take well-formed numbers.
bool is_floating(const Term& number);
double approximate(const Term& number);
bool is_zero_or_nan(const Term& number);
std::partial_ordering compare_numbers(const Term& left, const Term& right);
/// For ORDER BY. It does not promote, since promotion rounds and is not transitive. NaN is the last number.
std::strong_ordering order_numbers(const Term& left, const Term& right);
/// The same value and datatype.
Term canonical_number(const Term& number);
/// To xsd:integer, xsd:decimal, xsd:float or xsd:double.
std::optional<Term> convert_number(const Term& number, std::string_view datatype);

/// `+`, `-`, `*` and `/`. A quotient that does not end within 18 fractional digits is rounded there, and as the
/// standard leaves its precision open, `ambiguity` is set.
std::optional<Term> arithmetic(Function function, const Term& left, const Term& right, std::string& ambiguity);
/// The signs, ABS, CEIL, FLOOR and ROUND.
std::optional<Term> numeric_function(Function function, const Term& argument);

}  // namespace asterism::reference
