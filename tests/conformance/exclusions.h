#pragma once

#include <vector>

#include "tests/conformance/harness.h"

namespace asterism::conformance {

/// The tests that contradict SPARQL 1.1 or RDF 1.1.
inline const std::vector<Exclusion> contradictions = {
    {"aggregates/agg-min-02", "MIN returns one of its terms, and the data has 2E-1 where the result has 2.0E-1"},
    {"cast/cast-decimal", "the result respells ?v, which a triple pattern binds: the data's 0E1 is not the term 0.0"},
    {"csv-tsv-res/tsv03", "the result has 1.0e6 for the data's 1.0E6, which is another term"},
};

}  // namespace asterism::conformance
