#pragma once

#include "frontend/sparql/algebra.h"
#include "optimizer/facts/fact.h"

namespace asterism {

/// The fact as a sentence, with the query's prefixes.
std::string fact_text(const Fact& fact, const Store& store, const Arguments& arguments, const Query& query);

}  // namespace asterism
