#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "tests/reference/random/random_query.h"
#include "tests/reference/shapes/aim.h"
#include "tests/reference/shapes/shape.h"

namespace asterism::reference {

/// Queries that differ only in their constants.
struct ShapeQueries {
  Shape shape;
  std::vector<Constants> constants;  ///< For each query.
  std::vector<RandomQuery> queries;
};

/// Between one and `most` queries for a dense dataset, each with a single right answer. One of them mostly has rows.
ShapeQueries shape_queries(uint64_t seed, Aim aim, const RandomDataset& dataset, size_t most);

/// Takes the constants out of the queries' texts where it can, and makes them their parameters.
void use_parameters(ShapeQueries& drawn);

}  // namespace asterism::reference
