#pragma once

#include <compare>
#include <optional>
#include <string>

#include "frontend/sparql/function.h"
#include "frontend/term.h"

// Durations of whole milliseconds, and the arithmetic and the casts of all times. Nothing is an error.
namespace asterism::reference {

struct Length {
  int64_t months = 0;
  int64_t milliseconds = 0;
  std::string type;  ///< Its name in XML Schema.
};

/// Nothing unless the term is a well-formed duration.
std::optional<Length> length_of(const Term& term);
std::optional<std::partial_ordering> compare_lengths(const Length& left, const Length& right);
/// For ORDER BY.
std::partial_ordering order_lengths(const Length& left, const Length& right);

/// `+`, `-`, `*` and `/`, where an operand is no number.
std::optional<Term> time_arithmetic(Function function, const Term& left, const Term& right);
/// YEAR to TZ.
std::optional<Term> length_function(Function function, const Length& length);
/// To the type with that name.
std::optional<Term> cast_to_time_type(const Term& term, const std::string& type);

}  // namespace asterism::reference
