#pragma once

#include <cstdint>
#include <vector>

#include "optimizer/variable_set.h"

namespace asterism {

/// Some rows of a relation, evenly spread over it, as stored ids. It may lack some of the relation's variables.
struct Sample {
  static constexpr size_t most_rows = 128;

  std::vector<Variable> variables;
  size_t rows = 1;
  std::vector<uint64_t> cells;
  bool complete = true;      ///< Whether these are all the rows.
  double worth = most_rows;  ///< How many independent rows would tell as much.
};

}  // namespace asterism
