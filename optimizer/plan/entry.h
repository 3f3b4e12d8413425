#pragma once

#include "optimizer/estimates/estimator.h"
#include "optimizer/plan/plan.h"

namespace asterism {

/// Whether the permutation holds the pattern's triples, and can be entered with these variables bound.
bool serves(const TriplePattern& pattern, Permutation permutation, const VariableSet& bound);

/// What one entry into a permutation does: it narrows by the leading positions that are known, and walks the rest.
struct Entry {
  double seek_cost = 0;
  double visited = 0;
  bool gallops = false;
  bool filters = false;           ///< Whether the walk has to test a known position.
  std::optional<Variable> order;  ///< Of the walk.
};

/// For one row of an input with these properties.
Entry enter(const TripleEstimate& triple, Permutation permutation, const Properties& input);

}  // namespace asterism
