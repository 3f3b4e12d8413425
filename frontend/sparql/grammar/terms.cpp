#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "frontend/sparql/grammar/productions.h"
#include "frontend/sparql/grammar/wikidata.h"
#include "frontend/sparql/tokens/unescape.h"
#include "frontend/text/iri.h"
#include "frontend/vocabulary.h"

namespace asterism::sparql {
namespace {

[[noreturn]] void fail_undeclared_prefix(const ParseState& state, std::string_view name) {
  std::string message = fmt::format("the prefix '{}:' is not declared", name);
  if (const auto known = well_known_prefix(name))
    message += fmt::format("; add the line: PREFIX {}: <{}>", name, *known);
  if (is_only_wikidatas_prefix(name)) message += "; --dialect wikidata declares all of Wikidata's";
  state.source.fail(state.tokens.place(), message);
}

std::string prefixed_name(ParseState& state) {
  const std::string_view text = state.tokens.current().text;
  const size_t colon = text.find(':');
  const std::string* const prefix = state.prefixes.find(text.substr(0, colon));
  if (prefix == nullptr) fail_undeclared_prefix(state, text.substr(0, colon));
  const std::string_view local = text.substr(colon + 1);
  state.budget.count_text(prefix->size() + local.size());
  std::string expanded;
  expanded.reserve(prefix->size() + local.size());
  expanded += *prefix;
  append_local_name(expanded, local);
  state.tokens.take();
  return expanded;
}

Term rdf_literal(ParseState& state) {
  const std::string text = string_value(state.tokens.current(), state.source);
  state.budget.count_text(text.size());
  state.tokens.take();
  if (state.tokens.at(TokenKind::language)) return Term::tagged(text, state.tokens.take().text.substr(1));
  return state.tokens.accept("^^") ? Term::literal(text, iri(state)) : Term::literal(text);
}

Term numeric_literal(ParseState& state) {
  const Token token = state.tokens.take();
  if (token.kind == TokenKind::integer) return Term::literal(token.text, vocabulary::xsd_integer);
  return Term::literal(token.text, token.kind == TokenKind::decimal ? vocabulary::xsd_decimal : vocabulary::xsd_double);
}

Term boolean_literal(ParseState& state) {
  return Term::literal(ascii::lower_case(state.tokens.take().text), vocabulary::xsd_boolean);
}

}  // namespace

Variable var(ParseState& state) {
  return state.variables.named(state.tokens.take(TokenKind::variable, "a variable").text.substr(1));
}

std::string iri_ref(ParseState& state) {
  if (!state.tokens.at(TokenKind::iri)) state.tokens.fail_expected("an IRI in angle brackets");
  std::string text = iri_value(state.tokens.current(), state.source);
  state.budget.count_text(text.size());
  if (!has_scheme(text)) {
    if (state.base.empty()) {
      state.source.fail(state.tokens.place(),
                        "this IRI is relative and there is no base; write it in full or add BASE");
    }
    state.budget.count_text(state.base.size());
    text = resolve_iri(state.base, text);
  }
  state.tokens.take();
  return text;
}

std::string iri(ParseState& state) {
  if (!state.tokens.current().is_iri()) state.tokens.fail_expected("an IRI");
  return state.tokens.at(TokenKind::iri) ? iri_ref(state) : prefixed_name(state);
}

Node var_or_iri(ParseState& state) {
  if (state.tokens.at(TokenKind::variable)) return var(state);
  if (!state.tokens.current().is_iri()) state.tokens.fail_expected("a variable or an IRI");
  return Term{TermKind::iri, iri(state)};
}

bool at_literal(const ParseState& state) {
  const TokenStream& tokens = state.tokens;
  return tokens.at(TokenKind::string) || tokens.current().is_number() || tokens.at("true") || tokens.at("false");
}

Term literal(ParseState& state) {
  if (state.tokens.at(TokenKind::string)) return rdf_literal(state);
  return state.tokens.current().is_number() ? numeric_literal(state) : boolean_literal(state);
}

uint64_t unsigned_integer(ParseState& state) {
  if (!state.tokens.at(TokenKind::integer) || state.tokens.current().is_signed_number()) {
    state.tokens.fail_expected("a whole number without a sign");
  }
  const std::string_view digits = state.tokens.take().text;
  int64_t value = INT64_MAX;  // from_chars leaves it alone if the number is too large.
  std::from_chars(digits.data(), digits.data() + digits.size(), value);
  return value;
}

}  // namespace asterism::sparql
