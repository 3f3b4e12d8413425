#pragma once

#include <compare>

#include "frontend/term.h"

// The order of ORDER BY, MIN and MAX. It is that of a store's ids (term_order.h), except for dates, times and
// durations: a store keeps its dates behind its dateTimes, and the other types among the `other` literals by their
// text. Here they all come between the booleans and the strings, in the order of xsd::compare_for_sorting.
namespace asterism {

/// Equal for two terms that differ only in their spelling, for which ORDER BY goes on to its next key.
std::strong_ordering compare_sorted_values(TermView left, TermView right);

/// The same with ties broken, so that only the same terms are equal.
std::strong_ordering compare_sorted_terms(TermView left, TermView right);

}  // namespace asterism
