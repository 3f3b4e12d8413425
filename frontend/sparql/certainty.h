#pragma once

#include <set>

#include "frontend/sparql/algebra.h"

namespace asterism {

/// What the form of a pattern tells about its variables, whatever the data is.
struct Certainty {
  std::set<Variable> bound;  ///< In every solution.
  /// Those for which putting a term in the variable's place may give other solutions than joining with that term,
  /// because some part reads them without being sure to bind them.
  std::set<Variable> scoped;
};

Certainty certainty_of(const algebra::Pattern& pattern);

}  // namespace asterism
