#pragma once

#include "frontend/sparql/algebra.h"
#include "frontend/sparql/state/variable_table.h"

namespace asterism::sparql {

/// Gives each subquery its own Variables for those that it does not project. The outermost query keeps its own.
///
/// This is a pass after parsing, because what `SELECT *` projects is known only at its end.
algebra::Select separate_subquery_variables(const algebra::Select& query, VariableTable& variables);

}  // namespace asterism::sparql
