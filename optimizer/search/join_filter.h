#pragma once

#include "optimizer/search/search_context.h"

namespace asterism {

/// A filter that can run as soon as its variables are bound.
struct JoinFilter {
  Expr condition;
  VariableSet variables;
  double selectivity = 1;
  bool equates_terms = false;  ///< It holds only if its two variables are the same term, and so joins them.
};

/// The conditions are deterministic, and have no EXISTS.
std::vector<JoinFilter> join_filters(const std::vector<Expr>& conditions, std::vector<Relation>& relations,
                                     SearchContext& context);

}  // namespace asterism
