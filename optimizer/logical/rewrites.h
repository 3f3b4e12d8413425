#pragma once

#include "optimizer/logical/logical.h"

namespace asterism {

/// Joins the part into the conjunction, and dissolves it there if it is a conjunction whose filters allow that.
void join_into(logical::Conjunction& conjunction, const LogicalRef& part);

/// A conjunction of one part is that part. Drops the guards of closures whose ends a triple pattern binds.
LogicalRef finish_conjunction(logical::Conjunction conjunction);

void add_conjuncts(std::vector<Expr>& conjuncts, const Expr& condition);

/// Some of the input's rows, and at least `count` if it has so many. OPTIONAL drops no row, so its left side may stop.
LogicalRef first_rows_of(const LogicalRef& input, uint64_t count);

/// Applies each conjunct of the condition as low as its variables allow. One that only lists the IRIs that a
/// variable may be becomes a table, so that scans and closures can start from it.
LogicalRef apply_filter(const LogicalRef& input, const Expr& condition);

}  // namespace asterism
