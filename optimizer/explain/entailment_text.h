#pragma once

#include "optimizer/logical/query_vocabulary.h"

namespace asterism {

/// As in `RDFS adds to ?x :knows ?y the triples of :likes, :met`.
std::string entailment_text(const EntailmentNote& note, const Query& names);

}  // namespace asterism
