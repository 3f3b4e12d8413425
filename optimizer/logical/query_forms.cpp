#include "optimizer/logical/query_forms.h"

#include <map>

#include "optimizer/logical/building.h"
#include "optimizer/logical/entailed_triples.h"
#include "optimizer/logical/pattern_translator.h"
#include "optimizer/logical/traversal.h"

namespace asterism {
namespace {

std::vector<Variable> triple_columns(QueryVocabulary& vocabulary) {
  return {vocabulary.hidden("subject"), vocabulary.hidden("predicate"), vocabulary.hidden("object")};
}

LogicalQuery construct(LogicalRef solutions, const Query& query, QueryVocabulary& vocabulary) {
  const std::vector<Variable> columns = triple_columns(vocabulary);
  std::map<std::string, Variable> blank_nodes;
  const auto slot = [&](const Node& node) -> Slot {
    const auto* term = std::get_if<Term>(&node);
    if (term == nullptr || term->kind != TermKind::blank) return vocabulary.value(node);
    const auto [entry, added] = blank_nodes.try_emplace(term->text);
    if (added) {
      entry->second = vocabulary.hidden("blank");
      solutions = make_logical(logical::Extend{solutions, entry->second, call(Function::bnode, {})});
    }
    return entry->second;
  };
  std::vector<std::vector<Slot>> templates;
  templates.reserve(query.construct_template.size());
  for (const algebra::Triple& triple : query.construct_template) {
    templates.push_back({slot(triple.subject), slot(triple.predicate), slot(triple.object)});
  }
  std::vector<Expr> valid{negation(call(Function::is_literal, {{columns[0]}})), call(Function::is_iri, {{columns[1]}}),
                          is_bound(columns[2])};
  const LogicalRef triples = make_logical(logical::Unpivot{solutions, columns, std::move(templates)});
  return {distinct_rows(rows_where(triples, std::move(valid)), VariableSet(columns)), columns};
}

LogicalQuery describe(const LogicalRef& solutions, const Query& query, const MatchedGraph& graph,
                      QueryVocabulary& vocabulary) {
  const std::vector<Variable> columns = triple_columns(vocabulary);
  logical::Unpivot found{solutions, {columns[0]}};
  ConstantRows listed{{columns[0]}};
  for (const Node& node : query.described) {
    const Slot slot = vocabulary.end(node);
    if (variable_of(slot) != nullptr) {
      found.templates.push_back({slot});
    } else {
      listed.cells.emplace_back(std::get<Constant>(slot));
      ++listed.count;
    }
  }
  const LogicalRef nodes =
      make_logical(logical::Union{{rows_where(make_logical(std::move(found)), {is_bound(columns[0])}),
                                   make_logical(logical::Table{std::move(listed)})}});
  logical::Conjunction described{.parts = {distinct_rows(nodes, {columns[0]})}};
  add_triple(described, {columns[0], columns[1], columns[2], graph.graph}, graph.schema, vocabulary);
  return {make_logical(std::move(described)), columns};
}

}  // namespace

LogicalQuery translate_query(const Query& query, bool union_default_graph, SchemaSource* schemas,
                             QueryVocabulary& vocabulary) {
  PatternTranslator translator(vocabulary, query.dataset, union_default_graph, schemas);
  const LogicalRef solutions = translator.translate(query.select);
  switch (query.form) {
    case QueryForm::select: break;
    case QueryForm::ask: return {make_logical(logical::Select{.input = solutions, .limit = 1}), {}};
    case QueryForm::construct: return construct(solutions, query, vocabulary);
    case QueryForm::describe: return describe(solutions, query, translator.default_graph(), vocabulary);
  }
  return {solutions, query.select.projection};
}

std::optional<DrawnColumns> path_columns(const LogicalQuery& query) {
  using algebra::PathOutput;
  std::optional<DrawnColumns> found;
  for_each_node(query.root, [&](const Logical& node) {
    const auto* search = std::get_if<logical::ShortestPaths>(&node.form);
    if (search == nullptr || found) return;
    const auto column_of = [&](PathOutput wanted) -> std::optional<size_t> {
      for (const auto [what, variable] : search->outputs) {
        const auto column = std::ranges::find(query.columns, variable);
        if (what == wanted && column != query.columns.end()) return column - query.columns.begin();
      }
      return std::nullopt;
    };
    const std::optional<size_t> start = column_of(PathOutput::start);
    const std::optional<size_t> end = column_of(PathOutput::end);
    if (start && end) found = {*start, *end, column_of(PathOutput::property), column_of(PathOutput::inverse)};
  });
  return found;
}

}  // namespace asterism
