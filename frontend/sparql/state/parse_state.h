#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "frontend/sparql/algebra.h"
#include "frontend/sparql/dialect.h"
#include "frontend/sparql/state/budget.h"
#include "frontend/sparql/state/prefix_table.h"
#include "frontend/sparql/state/variable_table.h"
#include "frontend/sparql/tokens/token_stream.h"

namespace asterism::sparql {

/// A part of the algebra with the number of its levels, so that a tree is refused before it grows too deep.
template <class Tree>
struct Measured {
  Tree tree;
  uint32_t depth = 1;
};

using Aggregates = Measured<std::vector<algebra::Aggregate>>;

struct BlankLabel {
  Variable variable;
  uint32_t basic_pattern;  ///< The number of the only basic graph pattern that may use it.
};

/// One variable for Wikidata's label service to fill in.
struct LabelRequest {
  enum class Kind : uint8_t { label, description, aliases };
  Kind kind{};
  Node subject;
  Variable variable{};
  std::vector<std::string> languages;  ///< The preferred one first.
};

/// What the label services in one WHERE clause have asked for and not yet got.
struct PendingLabels {
  std::vector<LabelRequest> listed;
  /// Those of the first service, for the variables that ask by their names.
  std::optional<std::vector<std::string>> automatic_languages;
};

/// What the grammar's functions share while they parse one query.
struct ParseState {
  explicit ParseState(const QueryText& text)
      : source(text), tokens(text), budget(text, tokens), variables(text, tokens) {}
  ParseState(const ParseState&) = delete;
  ParseState& operator=(const ParseState&) = delete;

  const QueryText& source;
  TokenStream tokens;
  Budget budget;
  VariableTable variables;
  PrefixTable prefixes;
  std::string base;
  std::unordered_map<std::string_view, BlankLabel> blank_labels;
  uint32_t basic_patterns = 0;
  Aggregates* aggregates = nullptr;  ///< Takes the aggregates that are parsed. Null where none may stand.
  bool has_subquery = false;
  Dialect dialect = Dialect::standard;
  PendingLabels* labels = nullptr;  ///< Null outside the WHERE clause of a query.
  bool is_remote = false;           ///< Inside a SERVICE, whose pattern is for another endpoint to understand.
  std::set<std::string> warnings;
  // Of an update's templates.
  std::unordered_map<std::string_view, uint32_t> data_labels;  ///< With the number of the INSERT DATA that has each.
  uint64_t unlabelled_blanks = 0;
};

}  // namespace asterism::sparql
