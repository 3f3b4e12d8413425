#pragma once

#include "frontend/values/temporal.h"
#include "index/store/store.h"
#include "optimizer/ranges/id_ranges.h"

namespace asterism {

/// Finds where values lie among a dictionary's ids, which are in the order of compare_terms.
class TermPlaces {
 public:
  explicit TermPlaces(const Dictionary& dictionary) : dictionary_(dictionary) {}

  IdSpan classes(TermClass first, TermClass last) const;
  IdSpan of_class(TermClass term_class) const { return classes(term_class, term_class); }

  // These two are for the classes that are ordered by their text: IRIs, strings and tagged strings.
  IdSpan with_text(TermClass term_class, std::string_view text) const;
  IdSpan with_prefix(TermClass term_class, std::string_view prefix) const;

  /// The terms of a class that tie with the term in ORDER BY. If there are none, the span is empty and at its place.
  /// The class is not `other`.
  IdSpan with_value(TermClass term_class, TermView term) const;
  /// All well-formed `other` literals of the type, in the order of their text, and perhaps ill-formed ones.
  IdSpan of_type(xsd::TemporalType type) const;

  /// The numbers from `low` to `high`, as doubles. NaN comes after them all.
  IdSpan numbers_between(double low, double high) const;

 private:
  /// `order` tells how an id compares with what is looked for.
  template <class Order>
  IdSpan equal_range(TermClass term_class, const Order& order) const;
  TermView term_at(uint64_t id) const { return dictionary_.decode(TermId{id}, scratch_); }
  double number_at(uint64_t id) const;

  const Dictionary& dictionary_;
  mutable std::string scratch_;
};

}  // namespace asterism
