#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "frontend/sparql/written_parameter.h"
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
  NamedTerms parameters;
};

struct Effort {
  size_t max_work = 20'000;  ///< As in EvaluationOptions.
  size_t max_rows = 500;
};

/// Nothing unless the naive evaluator finds a single right answer with that effort.
std::optional<RandomQuery> with_its_answer(std::string text, const RandomDataset& dataset, const Effort& effort = {});

/// True of an empty answer, and of what aggregates give over no rows.
bool says_little(const Answer& answer);

/// Draws queries until the naive evaluator finds that one has a single right answer and takes little work. Most of
/// those without rows are passed over too.
RandomQuery random_query(uint64_t seed, Language language, const RandomDataset& dataset);

/// The query with others in the place of some of its nodes, graphs, strings and integers. Nothing if it has none, or
/// as for with_its_answer.
std::optional<RandomQuery> with_other_constants(uint64_t seed, const RandomQuery& query, const RandomDataset& dataset);

}  // namespace asterism::reference
