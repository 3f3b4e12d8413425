#include <fmt/core.h>

#include <utility>

#include "frontend/sparql/grammar/productions.h"
#include "frontend/sparql/grammar/query_level.h"
#include "frontend/sparql/grammar/wikidata.h"

namespace asterism::sparql {
namespace {

using namespace algebra;

Assignment select_item(ParseState& state) {
  const char* const place = state.tokens.place();
  if (!state.tokens.accept("(")) return {place, var(state), std::nullopt};
  Measured<Expression> value = expression(state);
  state.tokens.expect("AS");
  const Variable variable = var(state);
  state.tokens.expect(")");
  return {place, variable, std::move(value)};
}

void select_clause(ParseState& state, QueryLevel& level) {
  TokenStream& tokens = state.tokens;
  tokens.expect("SELECT");
  level.is_select = true;
  level.distinct = tokens.accept("DISTINCT");
  if (!level.distinct) tokens.accept("REDUCED");
  if (tokens.at("*")) {
    level.star = tokens.take().place();
    return;
  }
  state.aggregates = &level.aggregates;
  while (tokens.at(TokenKind::variable) || tokens.at("(")) level.projection.push_back(select_item(state));
  state.aggregates = nullptr;
  if (at_built_in_call(state)) {
    state.source.fail(tokens.place(), "an expression in SELECT needs parentheses and a name: (... AS ?name)");
  }
  if (level.projection.empty()) tokens.fail_expected("'*', a variable or (... AS ?name)");
}

std::optional<Dataset> dataset_clauses(ParseState& state) {
  if (!state.tokens.at("FROM")) return std::nullopt;
  Dataset dataset;
  while (state.tokens.accept("FROM")) {
    std::vector<std::string>& graphs = state.tokens.accept("NAMED") ? dataset.named_graphs : dataset.default_graphs;
    graphs.push_back(iri(state));
  }
  return dataset;
}

void where_clause(ParseState& state, QueryLevel& level) {
  if (!state.tokens.accept("WHERE") && !state.tokens.at("{")) state.tokens.fail_expected("WHERE or '{'");
  PendingLabels labels;
  PendingLabels* const outer_labels = std::exchange(state.labels, &labels);
  level.where = group_graph_pattern(state);
  add_remaining_labels(state, level);
  state.labels = outer_labels;
}

Assignment group_condition(ParseState& state, const QueryLevel& level) {
  const char* const place = state.tokens.place();
  if (state.tokens.at(TokenKind::variable)) return {place, var(state), std::nullopt};
  const bool bracketted = state.tokens.accept("(");
  Measured<Expression> value = bracketted ? expression(state) : constraint(state);
  std::optional<Variable> name;
  if (bracketted && state.tokens.accept("AS")) {
    const Token written = state.tokens.current();
    name = var(state);
    if (state.variables.in_scope(*name, level.start)) {
      state.source.fail(written.place(),
                        fmt::format("AS needs a new variable, and {} is already in scope", written.text));
    }
    state.variables.bring_into_scope(*name);
  }
  if (bracketted) state.tokens.expect(")");
  if (name) return {place, *name, std::move(value)};
  if (const Variable* variable = std::get_if<Variable>(&value.tree.form)) return {place, *variable, std::nullopt};
  return {place, state.variables.add_hidden("key"), std::move(value)};
}

void group_clause(ParseState& state, QueryLevel& level) {
  state.tokens.expect("BY");
  do level.keys.push_back(group_condition(state, level));
  while (state.tokens.at(TokenKind::variable) || at_constraint(state));
}

void having_clause(ParseState& state, QueryLevel& level) {
  do append(level.having, constraint(state));
  while (at_constraint(state));
}

Measured<OrderCondition> order_condition(ParseState& state) {
  if (state.tokens.at(TokenKind::variable)) return {{{var(state)}}};
  const bool descending = state.tokens.accept("DESC");
  Measured<Expression> key =
      descending || state.tokens.accept("ASC") ? bracketted_expression(state) : constraint(state);
  return {{std::move(key.tree), descending}, key.depth};
}

void order_clause(ParseState& state, QueryLevel& level) {
  TokenStream& tokens = state.tokens;
  tokens.expect("BY");
  do append(level.order, order_condition(state));
  while (tokens.at(TokenKind::variable) || tokens.at("ASC") || tokens.at("DESC") || at_constraint(state));
}

void limit_offset_clauses(ParseState& state, QueryLevel& level) {
  if (state.tokens.accept("LIMIT")) level.limit = unsigned_integer(state);
  if (state.tokens.accept("OFFSET")) level.offset = unsigned_integer(state);
  if (!level.limit && state.tokens.accept("LIMIT")) level.limit = unsigned_integer(state);
}

/// SolutionModifier and ValuesClause, with which every query and subquery ends.
Measured<Select> finish_level(ParseState& state, QueryLevel& level) {
  if (state.tokens.accept("GROUP")) group_clause(state, level);
  state.aggregates = &level.aggregates;
  if (state.tokens.accept("HAVING")) having_clause(state, level);
  if (state.tokens.accept("ORDER")) order_clause(state, level);
  state.aggregates = nullptr;
  add_named_labels(state, level);
  limit_offset_clauses(state, level);
  if (state.tokens.accept("VALUES")) level.values = data_block(state);
  return translate_level(state, std::move(level));
}

Query select_query(ParseState& state) {
  QueryLevel level;
  select_clause(state, level);
  std::optional<Dataset> dataset = dataset_clauses(state);
  where_clause(state, level);
  return {.form = QueryForm::select, .select = finish_level(state, level).tree, .dataset = std::move(dataset)};
}

Query ask_query(ParseState& state) {
  QueryLevel level;
  std::optional<Dataset> dataset = dataset_clauses(state);
  where_clause(state, level);
  return {.form = QueryForm::ask, .select = finish_level(state, level).tree, .dataset = std::move(dataset)};
}

/// Also projects the template's variables.
Basic construct_template(ParseState& state, QueryLevel& level) {
  TriplesBlock block{.allows_paths = false};
  state.tokens.expect("{");
  if (at_triples(state)) triples_block(state, block);
  state.tokens.expect("}");
  state.blank_labels.clear();
  for (const Variable variable : state.variables.all_in_scope(level.start)) {
    level.projection.push_back({nullptr, variable, std::nullopt});
  }
  return std::move(block.basic.tree);
}

/// Blank nodes are parsed as variables, which in a template they are not.
std::vector<Triple> with_blank_terms(const ParseState& state, std::vector<Triple> triples) {
  for (Triple& triple : triples) {
    for (Node* node : {&triple.subject, &triple.object}) {
      const Variable* const variable = std::get_if<Variable>(node);
      if (variable == nullptr || !state.variables.is_hidden(*variable)) continue;
      *node = Term::blank(fmt::format("b{}", static_cast<uint32_t>(*variable)));
    }
  }
  return triples;
}

Query construct_query(ParseState& state) {
  QueryLevel level;
  Basic pattern;
  std::optional<Dataset> dataset;
  if (state.tokens.at("{")) {
    pattern = construct_template(state, level);
    state.variables.forget(level.start);
    dataset = dataset_clauses(state);
    where_clause(state, level);
  } else {
    dataset = dataset_clauses(state);
    if (!state.tokens.accept("WHERE")) state.tokens.fail_expected("a template in braces, or WHERE");
    pattern = construct_template(state, level);
    level.where.tree.form = pattern;
  }
  return {.form = QueryForm::construct,
          .select = finish_level(state, level).tree,
          .construct_template = with_blank_terms(state, std::move(pattern.triples)),
          .dataset = std::move(dataset)};
}

Query describe_query(ParseState& state) {
  QueryLevel level;
  std::vector<Node> described;
  const bool all = state.tokens.at("*");
  if (all) {
    level.star = state.tokens.take().place();
  } else {
    do described.push_back(var_or_iri(state));
    while (state.tokens.at(TokenKind::variable) || state.tokens.current().is_iri());
  }
  for (const Node& node : described) {
    if (const Variable* variable = std::get_if<Variable>(&node)) level.projection.push_back({nullptr, *variable, {}});
  }
  std::optional<Dataset> dataset = dataset_clauses(state);
  if (state.tokens.at("WHERE") || state.tokens.at("{")) where_clause(state, level);
  Select select = finish_level(state, level).tree;
  if (all) described.assign(select.projection.begin(), select.projection.end());
  return {.form = QueryForm::describe,
          .select = std::move(select),
          .described = std::move(described),
          .dataset = std::move(dataset)};
}

Query query_form(ParseState& state) {
  if (state.tokens.at("SELECT")) return select_query(state);
  if (state.tokens.accept("ASK")) return ask_query(state);
  if (state.tokens.accept("CONSTRUCT")) return construct_query(state);
  if (state.tokens.accept("DESCRIBE")) return describe_query(state);
  if (at_update(state.tokens)) {
    state.source.fail(
        state.tokens.place(),
        fmt::format("this is a SPARQL Update ({}), not a query; run it as an update", state.tokens.current().text));
  }
  state.tokens.fail_expected("SELECT, ASK, CONSTRUCT or DESCRIBE");
}

}  // namespace

Measured<Pattern> sub_select(ParseState& state) {
  state.has_subquery = true;
  QueryLevel level{.start = state.variables.mark()};
  select_clause(state, level);
  where_clause(state, level);
  Measured<Select> select = finish_level(state, level);
  return {{std::move(select.tree)}, select.depth};
}

Query query_unit(ParseState& state) {
  prologue(state);
  Query query = query_form(state);
  if (!state.tokens.at(TokenKind::end)) state.tokens.fail_expected("the end of the query");
  return query;
}

}  // namespace asterism::sparql
