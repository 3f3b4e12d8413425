#include <fmt/format.h>

#include <array>
#include <utility>
#include "frontend/sparql/grammar/productions.h"
#include "frontend/sparql/grammar/query_level.h"
#include "frontend/sparql/state/subquery_variables.h"

namespace asterism::sparql {
namespace {

using BlankNodes = TriplesBlock::BlankNodes;
using update::Template;

/// QuadPattern and QuadData. `rules` says what its triples may hold.
std::vector<Template> quads(ParseState& state, const TriplesBlock& rules) {
  TokenStream& tokens = state.tokens;
  std::vector<Template> templates;
  const auto add_triples = [&](const std::optional<Node>& graph) {
    TriplesBlock block = rules;
    std::vector<algebra::Triple>& triples = block.basic.tree.triples;
    // One list of all triples would be moved again and again as it grows.
    constexpr size_t most_triples = 256;
    for (bool goes_on = at_triples(state); goes_on;) {
      triples_same_subject(state, block);
      goes_on = tokens.accept(".") && at_triples(state);
      if (goes_on && triples.size() < most_triples) continue;
      templates.push_back({graph, std::exchange(triples, {})});
      if (goes_on) triples.reserve(most_triples);
    }
  };
  tokens.expect("{");
  add_triples(std::nullopt);
  while (tokens.accept("GRAPH")) {
    const Node graph = rules.is_data ? Term::iri(iri(state)) : var_or_iri(state);
    if (const Variable* variable = std::get_if<Variable>(&graph)) state.variables.bring_into_scope(*variable);
    tokens.expect("{");
    add_triples(graph);
    tokens.expect("}");
    tokens.accept(".");
    add_triples(std::nullopt);
  }
  tokens.expect("}");
  return templates;
}

std::vector<Template> quad_data(ParseState& state, BlankNodes blank_nodes) {
  return quads(state, {.number = ++state.basic_patterns,
                       .allows_paths = false,
                       .blank_nodes = blank_nodes,
                       .is_data = true,
                       .is_matched = false});
}

/// Projects the variables of the templates that were just read, whose scope ends here.
QueryLevel level_for_templates(ParseState& state) {
  QueryLevel level;
  for (const Variable variable : state.variables.all_in_scope(level.start))
    level.projection.push_back({nullptr, variable, std::nullopt});
  state.variables.forget(level.start);
  return level;
}

/// Ends the operation's variables.
Query where_query(ParseState& state, QueryLevel level, std::optional<Dataset> dataset) {
  Query query{.select = translate_level(state, std::move(level)).tree, .dataset = std::move(dataset)};
  if (std::exchange(state.has_subquery, false))
    query.select = separate_subquery_variables(query.select, state.variables);
  query.variable_names = state.variables.take_names();
  query.base = state.base;
  query.warnings.assign(state.warnings.begin(), state.warnings.end());
  state.warnings.clear();
  state.blank_labels.clear();
  return query;
}

update::Modify delete_where(ParseState& state) {
  update::Modify modify{quads(state, {.allows_paths = false, .blank_nodes = BlankNodes::refused})};
  QueryLevel level = level_for_templates(state);
  Patterns parts;
  for (const Template& part : modify.deleted) {
    state.budget.count_group();
    algebra::Pattern basic{algebra::Basic{part.triples}};
    append(parts, {part.graph ? algebra::Pattern{algebra::Graph{*part.graph, basic}} : basic, 2});
  }
  level.where = make_join(state, std::move(parts));
  modify.where = where_query(state, std::move(level), std::nullopt);
  return modify;
}

std::optional<Dataset> using_clauses(ParseState& state) {
  if (!state.tokens.at("USING")) return std::nullopt;
  Dataset dataset;
  while (state.tokens.accept("USING"))
    (state.tokens.accept("NAMED") ? dataset.named_graphs : dataset.default_graphs).push_back(iri(state));
  return dataset;
}

/// Modify, after its first DELETE or INSERT. `with` is empty if there is no such clause.
update::Modify modify_rest(ParseState& state, bool deletes, const std::string& with) {
  const auto clause = [&](BlankNodes blank_nodes) {
    std::vector<Template> templates =
        quads(state, {.allows_paths = false, .blank_nodes = blank_nodes, .is_matched = false});
    for (Template& part : templates) {
      if (!part.graph && !with.empty()) part.graph = Term::iri(with);
    }
    return templates;
  };
  update::Modify modify;
  if (deletes) modify.deleted = clause(BlankNodes::refused);
  if (!deletes || state.tokens.accept("INSERT")) modify.inserted = clause(BlankNodes::terms);
  QueryLevel level = level_for_templates(state);
  std::optional<Dataset> dataset = using_clauses(state);
  if (!dataset && !with.empty()) dataset = Dataset{.default_graphs = {with}, .keeps_named_graphs = true};
  state.tokens.expect("WHERE");
  level.where = group_graph_pattern(state);
  modify.where = where_query(state, std::move(level), std::move(dataset));
  return modify;
}

update::Modify insert_or_delete(ParseState& state) {
  TokenStream& tokens = state.tokens;
  const std::string with = tokens.accept("WITH") ? iri(state) : "";
  const bool deletes = tokens.accept("DELETE");
  if (!deletes && !tokens.accept("INSERT")) tokens.fail_expected("INSERT or DELETE");
  if (with.empty() && tokens.accept("DATA")) {
    if (deletes) return {.deleted = quad_data(state, BlankNodes::refused)};
    return {.inserted = quad_data(state, BlankNodes::terms)};
  }
  if (with.empty() && deletes && tokens.accept("WHERE")) return delete_where(state);
  return modify_rest(state, deletes, with);
}

std::string graph_ref(ParseState& state) {
  state.tokens.expect("GRAPH");
  return iri(state);
}

update::Clear graph_ref_all(ParseState& state) {
  using enum update::Clear::Scope;
  if (state.tokens.accept("DEFAULT")) return {one_graph};
  if (state.tokens.accept("NAMED")) return {named_graphs};
  if (state.tokens.accept("ALL")) return {all};
  if (!state.tokens.at("GRAPH")) state.tokens.fail_expected("GRAPH, DEFAULT, NAMED or ALL");
  return {one_graph, graph_ref(state)};
}

std::string graph_or_default(ParseState& state) {
  if (state.tokens.accept("DEFAULT")) return {};
  state.tokens.accept("GRAPH");
  return iri(state);
}

update::Operation update1(ParseState& state) {
  TokenStream& tokens = state.tokens;
  if (!at_update(tokens)) {
    if (tokens.at("SELECT") || tokens.at("ASK") || tokens.at("CONSTRUCT") || tokens.at("DESCRIBE"))
      state.source.fail(tokens.place(), fmt::format("this is a query ({}), not an update", tokens.current().text));
    tokens.fail_expected("INSERT, DELETE, WITH, LOAD, CLEAR, DROP, CREATE, ADD, COPY or MOVE");
  }
  state.budget.begin_operation();
  if (tokens.at("WITH") || tokens.at("INSERT") || tokens.at("DELETE")) return {insert_or_delete(state)};

  const std::string_view keyword = tokens.take().text;
  const auto is = [&](std::string_view name) { return same_keyword(keyword, name); };
  const bool is_silent = tokens.accept("SILENT");
  if (is("CLEAR") || is("DROP")) return {graph_ref_all(state), is_silent};
  if (is("CREATE")) return {update::Create{graph_ref(state)}, is_silent};
  if (is("LOAD")) {
    update::Load load{iri(state)};
    if (tokens.accept("INTO")) load.graph = graph_ref(state);
    return {std::move(load), is_silent};
  }
  update::Transfer transfer{.from = graph_or_default(state), .replaces = !is("ADD"), .drops_source = is("MOVE")};
  tokens.expect("TO");
  transfer.to = graph_or_default(state);
  return {std::move(transfer), is_silent};
}

}  // namespace

bool at_update(const TokenStream& tokens) {
  constexpr std::array keywords{"INSERT", "DELETE", "WITH", "LOAD", "CLEAR", "CREATE", "DROP", "COPY", "MOVE", "ADD"};
  return std::ranges::any_of(keywords, [&](std::string_view keyword) { return tokens.at(keyword); });
}

std::vector<update::Operation> update_unit(ParseState& state) {
  std::vector<update::Operation> operations;
  do {
    prologue(state);
    if (state.tokens.at(TokenKind::end)) break;
    operations.push_back(update1(state));
  } while (state.tokens.accept(";"));
  if (!state.tokens.at(TokenKind::end)) state.tokens.fail_expected("';' or the end of the request");
  return operations;
}

}  // namespace asterism::sparql
