#pragma once

#include <compare>
#include <optional>
#include <string>

#include "frontend/sparql/function.h"
#include "frontend/term.h"

namespace asterism::reference {

/// An xsd:dateTime, or the start of an xsd:date, with a year of four digits.
struct Moment {
  int year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0;
  std::string fraction;  ///< The digits after the point, without trailing zeros.
  std::string zone;      ///< As written.
};

/// Nothing unless the term is a well-formed xsd:dateTime or xsd:date.
std::optional<Moment> moment_of(const Term& term);

/// UTC stands in for a missing zone.
std::strong_ordering compare_moments(const Moment& left, const Moment& right);

/// YEAR to TZ.
std::optional<Term> moment_function(Function function, const Term& argument);

}  // namespace asterism::reference
