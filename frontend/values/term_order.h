#pragma once

#include <compare>
#include <cstdint>
#include <string>

#include "frontend/term.h"

// The order of a store's ids, which the store format fixes. sort_order.h says where that of ORDER BY differs.
namespace asterism {

/// The major key of the order. An ill-formed literal of a known datatype is `other`.
enum class TermClass : uint8_t { blank, iri, numeric, boolean, date_time, date, string, tagged_string, other };
inline constexpr unsigned term_class_count = 9;

TermClass classify(TermView term);

/// Orders by class, then by value, then by whatever tells terms of equal value apart. Only the same terms are
/// equal. Blank nodes, IRIs and strings are in the order of their text's bytes.
///
/// Numbers of all types are compared exactly, with NaN last. A time without a zone is read as UTC. Tagged strings
/// are ordered by text, then tag; `other` literals and equal values by datatype, then text.
std::strong_ordering compare_terms(TermView left, TermView right);

/// Appends a key whose bytes, compared as unsigned, order the terms of one class exactly as compare_terms does.
/// One key may be a prefix of another, so nothing may follow it in a comparison.
void append_sort_key(std::string& out, TermView term);

/// Whether two terms differ in more than their spelling, as far as this order knows their values.
bool differ_in_value(TermView left, TermView right);

/// A numeric literal's value in the forms that need no library.
struct SmallNumber {
  enum class Kind : uint8_t {
    none,        ///< An xsd:float, or too large or too exact for the others.
    integer,     ///< xsd:integer or a type derived from it; `bits` is an int64_t.
    floating,    ///< xsd:double; `bits` is a double.
    millionths,  ///< xsd:decimal; `bits` is an int64_t, a million times the value.
  };
  Kind kind = Kind::none;
  uint64_t bits = 0;
};

SmallNumber small_number(TermView term);

}  // namespace asterism
