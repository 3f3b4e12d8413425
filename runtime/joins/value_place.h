#pragma once

#include "runtime/program/join_views.h"
#include "runtime/values/term_table.h"

namespace asterism {

/// Roughly where a term lies among those of its class. Of two terms, the lesser never has the greater place, up to the
/// rounding of a double.
struct ValuePlace {
  TermClass term_class = TermClass::other;  ///< `date_time` for all dates, times and durations.
  double place = 0;  ///< A number's value, a time's whole seconds, or 0 or 1 for a boolean. Otherwise 0.
  bool is_float = false;
  /// For an integer or a decimal, the float that it becomes when it is compared with one.
  std::optional<float> as_float;
};

/// The operand is no error.
ValuePlace place_of_value(Operand operand, const TermTable& terms);

/// Gives the words under which a value goes into a table, or looks for its equals there, and returns their number. If
/// a probe is `=` to a row's value, they have exactly one word in common. Unequal values seldom have one.
uint64_t equality_words_of(Value value, const TermTable& terms, bool probes,
                           std::span<uint64_t, most_equality_words> words);

}  // namespace asterism
