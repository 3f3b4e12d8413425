#include <fmt/core.h>

#include <utility>

#include "frontend/sparql/grammar/productions.h"

namespace asterism::sparql {
namespace {

using namespace algebra;

std::optional<Term> data_block_value(ParseState& state) {
  if (state.tokens.current().is_iri()) return Term{TermKind::iri, iri(state)};
  if (at_literal(state)) return literal(state);
  if (!state.tokens.accept("UNDEF")) state.tokens.fail_expected("an IRI, a literal or UNDEF");
  return std::nullopt;
}

Values inline_data_one_var(ParseState& state) {
  Values values{{var(state)}, {}};
  state.variables.bring_into_scope(values.variables[0]);
  state.tokens.expect("{");
  while (!state.tokens.accept("}")) values.rows.emplace_back().push_back(data_block_value(state));
  return values;
}

std::vector<Variable> data_block_variables(ParseState& state) {
  const VariableTable::Mark start = state.variables.mark();
  while (!state.tokens.accept(")")) {
    const Token name = state.tokens.current();
    const Variable variable = var(state);
    if (state.variables.in_scope(variable, start)) {
      state.source.fail(name.place(), fmt::format("VALUES lists {} twice", name.text));
    }
    state.variables.bring_into_scope(variable);
  }
  return state.variables.all_in_scope(start);
}

Values inline_data_full(ParseState& state) {
  if (!state.tokens.accept("(")) state.tokens.fail_expected("a variable, or variables in parentheses");
  Values values{data_block_variables(state), {}};
  state.tokens.expect("{");
  while (!state.tokens.accept("}")) {
    const char* const place = state.tokens.place();
    if (!state.tokens.accept("(")) state.tokens.fail_expected("a row in parentheses, or '}'");
    std::vector<std::optional<Term>>& row = values.rows.emplace_back();
    row.reserve(values.variables.size());
    while (!state.tokens.accept(")")) row.push_back(data_block_value(state));
    if (row.size() != values.variables.size()) {
      state.source.fail(place, fmt::format("a row needs a value for each variable: this one has {} for {}", row.size(),
                                           values.variables.size()));
    }
  }
  return values;
}

}  // namespace

Measured<Pattern> data_block(ParseState& state) {
  state.budget.count_group();
  return {{state.tokens.at(TokenKind::variable) ? inline_data_one_var(state) : inline_data_full(state)}};
}

}  // namespace asterism::sparql
