#include "frontend/sparql/parser.h"

#include <utility>

#include "frontend/sparql/grammar/productions.h"
#include "frontend/sparql/grammar/wikidata.h"
#include "frontend/sparql/state/subquery_variables.h"

namespace asterism {

namespace {

void declare_options(sparql::ParseState& state, const ParseOptions& options) {
  state.base = options.base;
  state.dialect = options.dialect;
  if (options.dialect == Dialect::wikidata) sparql::declare_wikidata_prefixes(state.prefixes);
  for (const Prefix& prefix : options.prefixes) state.prefixes.declare(prefix.name, prefix.iri);
}

}  // namespace

Query parse_query(std::string_view text, const ParseOptions& options) {
  const sparql::QueryText source(text, options.file);
  sparql::ParseState state(source);
  declare_options(state, options);

  Query query = sparql::query_unit(state);
  if (state.has_subquery) query.select = sparql::separate_subquery_variables(query.select, state.variables);
  query.variable_names = state.variables.take_names();
  query.base = std::move(state.base);
  query.prefixes = state.prefixes.take_all();
  query.warnings.assign(state.warnings.begin(), state.warnings.end());
  return query;
}

Update parse_update(std::string_view text, const ParseOptions& options) {
  const sparql::QueryText source(text, options.file);
  sparql::ParseState state(source);
  declare_options(state, options);
  Update update{sparql::update_unit(state)};
  update.base = std::move(state.base);
  update.prefixes = state.prefixes.take_all();
  return update;
}

bool is_update(std::string_view text) try {
  const sparql::QueryText source(text, "query");
  sparql::TokenStream tokens(source);
  while (tokens.at("PREFIX") || tokens.at("BASE") || tokens.current().is_iri()) tokens.take();
  return sparql::at_update(tokens);
} catch (const Error&) {
  return false;
}

algebra::Path parse_property_path(std::string_view text, const ParseOptions& options) {
  const sparql::QueryText source(text, options.file);
  sparql::ParseState state(source);
  declare_options(state, options);
  if (!sparql::at_path(state)) state.tokens.fail_expected("a property path");
  algebra::Path path = sparql::path(state).tree;
  if (!state.tokens.at(sparql::TokenKind::end)) state.tokens.fail_expected("nothing after the path");
  return path;
}

std::vector<Prefix> parse_prefixes(std::string_view text, const ParseOptions& options) {
  const sparql::QueryText source(text, options.file);
  sparql::ParseState state(source);
  declare_options(state, options);
  sparql::turtle_or_sparql_prologue(state);
  return state.prefixes.take_all();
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
