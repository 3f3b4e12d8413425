#pragma once

#include <set>

#include "frontend/sparql/update.h"
#include "tests/reference/evaluate.h"

namespace asterism::reference {

/// SPARQL 1.1 Update, section 4, on a set of quads. A named graph exists only while it has one.
struct GraphStore {
  std::set<Quad> quads;
  uint64_t solutions = 0;  ///< So far. They tell new blank nodes apart.

  /// False, with the store as it was, if an operation fails. Throws OutOfReach, also where the result is not the only
  /// right one. It has no LOAD.
  bool apply(const Update& update);
  /// As read_statements gives them.
  TermRows rows() const;
};

}  // namespace asterism::reference
