#include "frontend/sparql/grammar/productions.h"

namespace asterism::sparql {
namespace {

void prefix_decl(ParseState& state) {
  const std::string_view name = state.tokens.current().text;
  if (!state.tokens.at(TokenKind::prefixed_name) || name.find(':') != name.size() - 1) {
    state.tokens.fail_expected("a prefix and its colon, such as 'ex:'");
  }
  state.tokens.take();
  state.prefixes.declare(name.substr(0, name.size() - 1), iri_ref(state));
}

bool declaration(ParseState& state, std::string_view prefix_keyword, std::string_view base_keyword) {
  if (state.tokens.accept(prefix_keyword)) {
    prefix_decl(state);
  } else if (state.tokens.accept(base_keyword)) {
    state.base = iri_ref(state);
  } else {
    return false;
  }
  return true;
}

}  // namespace

void prologue(ParseState& state) {
  while (declaration(state, "PREFIX", "BASE")) {
  }
}

void turtle_or_sparql_prologue(ParseState& state) {
  for (prologue(state); declaration(state, "@prefix", "@base"); prologue(state)) state.tokens.expect(".");
}

}  // namespace asterism::sparql
