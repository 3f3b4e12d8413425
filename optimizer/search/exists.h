#pragma once

#include "optimizer/search/planner.h"

// EXISTS becomes an operator that marks each row, and the expression then asks whether the mark is bound.
namespace asterism {

/// Runs each EXISTS of the expression above `rows`, and gives the expression over their marks.
Expr mark_exists(Planner& planner, Planned& rows, const Expr& expression, const Goal& goal);

/// A filter whose condition may have an EXISTS. It goes below the joins that multiply the rows which it reads.
Planned filter_rows(Planner& planner, const Planned& rows, const Expr& condition, const Goal& goal);

}  // namespace asterism
