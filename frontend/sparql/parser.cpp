#include "frontend/sparql/parser.h"

#include <utility>

#include "frontend/sparql/grammar/productions.h"
#include "frontend/sparql/state/subquery_variables.h"

namespace asterism {

Query parse_query(std::string_view text, const ParseOptions& options) {
  const sparql::QueryText source(text, options.file);
  sparql::ParseState state(source);
  state.base = options.base;
  for (const Prefix& prefix : options.prefixes) state.prefixes.declare(prefix.name, prefix.iri);

  Query query = sparql::query_unit(state);
  if (state.has_subquery) query.select = sparql::separate_subquery_variables(query.select, state.variables);
  query.variable_names = state.variables.take_names();
  query.base = std::move(state.base);
  query.prefixes = state.prefixes.take_all();
  query.warnings.assign(state.warnings.begin(), state.warnings.end());
  return query;
}

}  // namespace asterism
