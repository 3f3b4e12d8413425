#pragma once

#include "frontend/sparql/algebra.h"
#include "optimizer/parameters.h"

namespace asterism {

/// Adds a warning for each expression that is always an error, or can never match, whatever the data is.
void add_expression_warnings(Query& query, const Parameters& parameters);

}  // namespace asterism
