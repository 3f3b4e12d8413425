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

algebra::Path parse_property_path(std::string_view text, const ParseOptions& options) {
  const sparql::QueryText source(text, options.file);
  sparql::ParseState state(source);
  state.base = options.base;
  for (const Prefix& prefix : options.prefixes) state.prefixes.declare(prefix.name, prefix.iri);
  if (!sparql::at_path(state)) state.tokens.fail_expected("a property path");
  algebra::Path path = sparql::path(state).tree;
  if (!state.tokens.at(sparql::TokenKind::end)) state.tokens.fail_expected("nothing after the path");
  return path;
}

std::vector<std::string> prefixes_used_in(std::string_view text, const std::string& file) {
  const sparql::QueryText source(text, file);
  sparql::Lexer lexer(source);
  std::vector<std::string> names;
  for (sparql::Token token = lexer.next(); token.kind != sparql::TokenKind::end; token = lexer.next()) {
    if (token.kind == sparql::TokenKind::prefixed_name) names.emplace_back(token.text.substr(0, token.text.find(':')));
  }
  return names;
}

}  // namespace asterism
