#pragma once

#include <optional>
#include <vector>

#include "frontend/sparql/function.h"
#include "frontend/term.h"

namespace asterism::reference {

/// `=`, `!=`, `<`, `<=`, `>` and `>=`. Nothing is an error.
///
/// Literals of different known types are unequal, and so is a tagged string from every other term. Only other
/// different literals, of which one is ill-formed or of an unknown datatype, make `=` an error. So do two
/// dates whose order depends on the zone that one of them lacks; a dateTime without a zone is in UTC.
std::optional<bool> comparison(Function function, const Term& left, const Term& right);

struct SortKey {
  std::optional<Term> value;
  bool descending = false;
};
using SortKeys = std::vector<SortKey>;

/// ORDER BY. Where the standard gives literals no order, they have Asterism's: numbers, booleans, dateTimes with
/// dates, the other times, durations, strings, tagged strings, all others. Blank nodes have no order among themselves,
/// so rows that reach a key that is blank in both are tied.
bool sorts_before(const SortKeys& left, const SortKeys& right);

}  // namespace asterism::reference
