#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "frontend/sparql/dialect.h"
#include "frontend/sparql/update.h"

namespace asterism {

struct ParseOptions {
  std::string file = "query";    ///< What errors call the text.
  std::string base;              ///< For relative IRIs; BASE overrides it.
  std::vector<Prefix> prefixes;  ///< Declared before the query's own.
  Dialect dialect = Dialect::standard;
};

/// Parses a SPARQL 1.1 query. Throws an Error with the place of the first mistake, or of the first excess over
/// one of query_limits.h.
Query parse_query(std::string_view text, const ParseOptions& options = {});

/// The same for a request of SPARQL 1.1 Update. The limits on patterns and variables hold for each operation.
Update parse_update(std::string_view text, const ParseOptions& options = {});

/// Whether the text's first keyword after its prologue is that of an update.
bool is_update(std::string_view text);

/// Parses a text that is one property path.
algebra::Path parse_property_path(std::string_view text, const ParseOptions& options = {});

/// The PREFIX and @prefix declarations at the start of a SPARQL or Turtle text. What follows them is not read.
std::vector<Prefix> parse_prefixes(std::string_view text, const ParseOptions& options = {});

/// The prefix of each prefixed name in a piece of SPARQL. `file` is what errors call the text.
std::vector<std::string> prefixes_used_in(std::string_view text, const std::string& file);

}  // namespace asterism
