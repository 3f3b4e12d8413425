#pragma once

#include <compare>
#include <optional>
#include <string>

#include "frontend/sparql/function.h"
#include "frontend/term.h"

namespace asterism::reference {

/// An xsd:dateTime, or the start of an xsd:date, an xsd:time, an xsd:gYear or their kin, with a year of four digits.
struct Moment {
  int year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0;
  std::string fraction;  ///< The digits after the point, without trailing zeros.
  std::string zone;      ///< As written.
  std::string type;      ///< Its name in XML Schema.
};

/// Nothing unless the term is well-formed, and of such a type.
std::optional<Moment> moment_of(const Term& term);

/// UTC stands in for a missing zone.
std::strong_ordering compare_moments(const Moment& left, const Moment& right);

/// Since 1970 in UTC. Throws OutOfReach for a finer fraction.
int64_t milliseconds_of(const Moment& moment);
/// Adds the months, stays within the month reached, and then adds the milliseconds.
Moment moved(const Moment& moment, int64_t months, int64_t milliseconds);
/// The fields that the type has, in its canonical form.
Term moment_term(const Moment& moment, const std::string& type);

/// YEAR to TZ.
std::optional<Term> moment_function(Function function, const Term& argument);

}  // namespace asterism::reference
