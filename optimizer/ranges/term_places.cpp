#include "optimizer/ranges/term_places.h"

#include <algorithm>
#include <bit>
#include <functional>
#include <ranges>

#include "frontend/values/number.h"
#include "frontend/values/sort_order.h"

namespace asterism {

IdSpan TermPlaces::classes(TermClass first, TermClass last) const {
  const auto& starts = dictionary_.view().class_starts;
  return {starts[static_cast<size_t>(first)], starts[static_cast<size_t>(last) + 1]};
}

template <class Order>
IdSpan TermPlaces::equal_range(TermClass term_class, const Order& order) const {
  const auto first_where = [](IdSpan within, const auto& is_reached) -> uint64_t {
    const auto ids = std::views::iota(within.begin, within.end);
    return within.begin + (std::ranges::partition_point(ids, std::not_fn(is_reached)) - ids.begin());
  };
  const IdSpan all = of_class(term_class);
  const uint64_t begin = first_where(all, [&](uint64_t id) { return order(id) >= 0; });
  return {begin, first_where({begin, all.end}, [&](uint64_t id) { return order(id) > 0; })};
}

IdSpan TermPlaces::with_text(TermClass term_class, std::string_view text) const {
  return equal_range(term_class, [&](uint64_t id) { return term_at(id).text <=> text; });
}

IdSpan TermPlaces::with_prefix(TermClass term_class, std::string_view prefix) const {
  return equal_range(term_class, [&](uint64_t id) { return term_at(id).text.substr(0, prefix.size()) <=> prefix; });
}

IdSpan TermPlaces::with_value(TermClass term_class, TermView term) const {
  return equal_range(term_class, [&](uint64_t id) { return compare_sorted_values(term_at(id), term); });
}

IdSpan TermPlaces::of_type(xsd::TemporalType type) const {
  const storage::LiteralIndex& literals = dictionary_.literals();
  // Most stores have no such times, and then nothing need be decoded.
  if (literals.unordered_times().empty()) return {};
  const auto ids = literals.with_datatype(xsd::datatype_of(type));
  return {ids.begin, ids.end};
}

double TermPlaces::number_at(uint64_t id) const {
  const DictionaryView& view = dictionary_.view();
  const uint64_t index = id - of_class(TermClass::numeric).begin;
  const uint64_t bits = view.number_bits[index];
  switch (static_cast<SmallNumber::Kind>(view.number_kinds[index])) {
    case SmallNumber::Kind::integer: return static_cast<double>(static_cast<int64_t>(bits));
    case SmallNumber::Kind::millionths: return static_cast<double>(static_cast<int64_t>(bits)) / 1e6;
    case SmallNumber::Kind::floating: return std::bit_cast<double>(bits);
    case SmallNumber::Kind::none: break;
  }
  const TermView term = term_at(id);
  return xsd::parse_number(term.text, term.datatype).value().to_double();
}

IdSpan TermPlaces::numbers_between(double low, double high) const {
  return equal_range(TermClass::numeric, [&](uint64_t id) {
    const double number = number_at(id);
    return number < low ? -1 : number <= high ? 0 : 1;
  });
}

}  // namespace asterism
