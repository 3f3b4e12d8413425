#pragma once

#include <cstdint>
#include <string>

#include "tests/reference/answer.h"
#include "tests/reference/random/random_dataset.h"

namespace asterism::reference {

enum class Language : uint8_t {
  /// SELECT with DISTINCT, LIMIT, OFFSET and COUNT(*), over triple patterns and paths of `/`, `^`, `?`, `*` and `+`.
  paper,
  whole,
};

struct RandomQuery {
  std::string text;
  Answer answer;  ///< The only right one, on the dataset for which the query was made.
};

/// Draws queries until the naive evaluator finds that one has a single right answer and takes little work. Most of
/// those without rows are passed over too.
RandomQuery random_query(uint64_t seed, Language language, const RandomDataset& dataset);

}  // namespace asterism::reference
