#include "tests/reference/expressions/comparison.h"

#include <map>
#include <tuple>

#include "tests/reference/expressions/durations.h"
#include "tests/reference/expressions/literals.h"
#include "tests/reference/expressions/moments.h"
#include "tests/reference/expressions/numeric.h"

namespace asterism::reference {
namespace {

// clang-format off
enum class Family : uint8_t {
  unbound, blank, iri, number, boolean, instant, time, year, year_month, month, month_day, day, duration, string, tagged,
  other,
};
// clang-format on

Family family_of(const Term& term) {
  if (term.kind != TermKind::literal) return term.kind == TermKind::iri ? Family::iri : Family::blank;
  if (is_string(term)) return term.language.empty() ? Family::string : Family::tagged;
  if (is_number(term)) return Family::number;
  if (boolean_value(term)) return Family::boolean;
  if (length_of(term)) return Family::duration;
  if (const std::optional<Moment> moment = moment_of(term)) {
    static const std::map<std::string, Family> families{
        {"time", Family::time},    {"gYear", Family::year},          {"gYearMonth", Family::year_month},
        {"gMonth", Family::month}, {"gMonthDay", Family::month_day}, {"gDay", Family::day}};
    return families.contains(moment->type) ? families.at(moment->type) : Family::instant;
  }
  return Family::other;
}

/// Nothing where the operator mapping has no `<` for the family.
std::optional<std::partial_ordering> compare_values(Family family, const Term& left, const Term& right) {
  switch (family) {
    case Family::number: return compare_numbers(left, right);
    case Family::boolean: return *boolean_value(left) <=> *boolean_value(right);
    case Family::duration: return order_lengths(*length_of(left), *length_of(right));
    case Family::string: return left.text <=> right.text;
    default:
      return moment_of(left) ? std::optional(compare_moments(*moment_of(left), *moment_of(right))) : std::nullopt;
  }
}

bool is_date_term(const Term& term) { return term.datatype == vocabulary::xsd_date; }

bool is_unzoned_date_beside_offset(const Term& date, const Term& other) {
  const std::string zone = moment_of(other)->zone;
  return is_date_term(date) && !is_date_term(other) && moment_of(date)->zone.empty() && zone.size() > 1 &&
         !zone.ends_with("00:00");
}

/// XML Schema's rule: a date without a zone may be up to 14 hours from the same date in UTC.
bool order_depends_on_zone(const Term& left_date, const Term& right_date) {
  Moment unzoned = *moment_of(left_date);
  Moment zoned = *moment_of(right_date);
  if (unzoned.zone.empty() == zoned.zone.empty()) return false;
  if (zoned.zone.empty()) std::swap(unzoned, zoned);
  unzoned.zone = "+14:00";
  const std::strong_ordering earliest = compare_moments(unzoned, zoned);
  unzoned.zone = "-14:00";
  return earliest != compare_moments(unzoned, zoned);
}

std::optional<bool> terms_equal(const Term& left, const Term& right) {
  if (left == right) return true;
  const auto is_untagged = [](const Term& term) { return term.kind == TermKind::literal && term.language.empty(); };
  const bool one_is_unknown = family_of(left) == Family::other || family_of(right) == Family::other;
  if (is_untagged(left) && is_untagged(right) && one_is_unknown) return std::nullopt;
  return false;
}

std::partial_ordering sort_within(Family family, const Term& left, const Term& right) {
  if (family == Family::number) return order_numbers(left, right);
  if (const auto by_value = compare_values(family, left, right)) return *by_value;
  return std::tie(left.datatype, left.text, left.language) <=> std::tie(right.datatype, right.text, right.language);
}

}  // namespace

std::optional<bool> comparison(Function function, const Term& left, const Term& right) {
  const Family family = family_of(left);
  auto order = family == family_of(right) ? compare_values(family, left, right) : std::nullopt;
  if (function == Function::equal || function == Function::not_equal) {
    if (order && is_date_term(left) != is_date_term(right)) return function == Function::not_equal;
    if (order && is_date_term(left) && order_depends_on_zone(left, right)) return std::nullopt;
    const std::optional<bool> equal = order ? std::optional(std::is_eq(*order)) : terms_equal(left, right);
    return equal ? std::optional(*equal == (function == Function::equal)) : std::nullopt;
  }
  if (order && family == Family::duration) order = compare_lengths(*length_of(left), *length_of(right));
  if (!order || (family == Family::instant &&
                 (is_unzoned_date_beside_offset(left, right) || is_unzoned_date_beside_offset(right, left))))
    return std::nullopt;
  switch (function) {
    case Function::less: return std::is_lt(*order);
    case Function::less_equal: return std::is_lteq(*order);
    case Function::greater: return std::is_gt(*order);
    default: return std::is_gteq(*order);
  }
}

bool sorts_before(const SortKeys& left, const SortKeys& right) {
  for (size_t i = 0; i < left.size(); ++i) {
    const std::optional<Term>& first = left[i].value;
    const std::optional<Term>& second = right[i].value;
    const Family family = first ? family_of(*first) : Family::unbound;
    std::partial_ordering order = family <=> (second ? family_of(*second) : Family::unbound);
    if (std::is_eq(order) && family == Family::blank) return false;
    if (std::is_eq(order) && first) order = sort_within(family, *first, *second);
    if (std::is_neq(order)) return left[i].descending ? std::is_gt(order) : std::is_lt(order);
  }
  return false;
}

}  // namespace asterism::reference
