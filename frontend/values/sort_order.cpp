#include "frontend/values/sort_order.h"

#include <optional>

#include "frontend/values/temporal.h"
#include "frontend/values/term_order.h"

namespace asterism {
namespace {

/// Nothing if neither term is a date, a time or a duration.
std::optional<std::strong_ordering> sort_if_temporal(TermView left, TermView right) {
  const std::optional<xsd::Temporal> first = xsd::parse_temporal(left);
  const std::optional<xsd::Temporal> second = xsd::parse_temporal(right);
  if (first && second) return xsd::compare_for_sorting(*first, *second);
  if (first) return TermClass::date_time <=> classify(right);
  if (second) return classify(left) <=> TermClass::date_time;
  return std::nullopt;
}

}  // namespace

std::strong_ordering compare_sorted_values(TermView left, TermView right) {
  if (const auto order = sort_if_temporal(left, right)) return *order;
  return differ_in_value(left, right) ? compare_terms(left, right) : std::strong_ordering::equal;
}

std::strong_ordering compare_sorted_terms(TermView left, TermView right) {
  const auto order = sort_if_temporal(left, right);
  return order && *order != 0 ? *order : compare_terms(left, right);
}

}  // namespace asterism
