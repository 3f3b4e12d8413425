#pragma once

#include "engine/options.h"
#include "frontend/sparql/parser.h"

namespace asterism {

/// Those of a query's options that its parser needs.
inline ParseOptions parse_options(const QueryOptions& options) {
  ParseOptions parsing{.file = options.file, .base = options.base, .dialect = options.dialect};
  for (const auto& [name, iri] : options.prefixes) parsing.prefixes.push_back({name, iri});
  return parsing;
}

}  // namespace asterism
