#pragma once

#include "frontend/sparql/algebra.h"
#include "optimizer/parameters.h"

namespace asterism {

/// A prepared query may be given any of its variables when it is run.
enum class LaterParameters : uint8_t { none, possible };

/// Adds a warning for each expression that is always an error, or can never match, whatever the data is.
void add_expression_warnings(Query& query, const Parameters& parameters, LaterParameters later = LaterParameters::none);

}  // namespace asterism
