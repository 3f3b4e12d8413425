#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "frontend/sparql/grammar/builders.h"

namespace asterism::sparql {

/// A projected variable or a group key, with the expression that gives its value unless it is only a variable.
struct Assignment {
  const char* place = nullptr;
  Variable variable{};
  std::optional<Measured<algebra::Expression>> value;
};

/// The clauses of a query or a subquery, as they were written.
struct QueryLevel {
  VariableTable::Mark start{};  ///< Before the WHERE clause.
  const char* star = nullptr;   ///< The place of `*` in `SELECT *` or `DESCRIBE *`.
  bool is_select = false;
  bool distinct = false;
  std::vector<Assignment> projection;
  Measured<algebra::Pattern> where;
  std::optional<std::vector<std::string>> label_languages;  ///< If the WHERE clause has Wikidata's label service.
  std::vector<Assignment> keys;
  Aggregates aggregates;
  Expressions having;
  Measured<std::vector<algebra::OrderCondition>> order;
  uint64_t offset = 0;
  std::optional<uint64_t> limit;
  std::optional<Measured<algebra::Pattern>> values;
};

/// Checks the rules of grouping and of scope, and translates as in sections 18.2.4 and 18.2.5. Of the level's
/// variables, only the projected ones stay in scope.
Measured<algebra::Select> translate_level(ParseState& state, QueryLevel level);

}  // namespace asterism::sparql
