#include <algorithm>
#include <charconv>

#include "optimizer/logical/building.h"
#include "optimizer/logical/closure_index.h"
#include "optimizer/logical/entailed_closures.h"
#include "optimizer/logical/entailed_triples.h"
#include "optimizer/logical/services.h"

namespace asterism {
namespace {

logical::EdgeColumns new_edge_columns(QueryVocabulary& vocabulary) {
  return {vocabulary.hidden("subject"), vocabulary.hidden("property"), vocabulary.hidden("object")};
}

/// The triples of one property, or of all.
LogicalRef edge_rows(const std::optional<std::string>& property, const logical::EdgeColumns& columns,
                     const ActiveGraph& graph, const RdfsSchema* schema, QueryVocabulary& vocabulary) {
  const Slot predicate = property ? vocabulary.name(Term::iri(*property)) : columns.property;
  const LogicalRef rows = triple_rows({columns.subject, predicate, columns.object, graph}, schema, vocabulary);
  return property ? with_value(rows, columns.property, predicate) : rows;
}

algebra::Path path_of(const PathLetter& letter) {
  const algebra::Path edge =
      letter.property ? algebra::Path{algebra::Link{*letter.property}} : algebra::Path{algebra::NegatedSet{}};
  return letter.direction == Direction::forward ? edge : algebra::Path{algebra::Inverse{edge}};
}

VariableSet with_graph(Variable variable, const ActiveGraph& graph) {
  return graph.variable ? VariableSet{variable, *graph.variable} : VariableSet{variable};
}

/// A constant for `path:length` bounds the search as `path:maxLength` does.
uint64_t longest_wanted(const PathQuestion& question) {
  uint64_t longest = question.max_length.value_or(UINT64_MAX);
  for (const auto& [what, node] : question.outputs) {
    const Term* const term = what == algebra::PathOutput::length ? std::get_if<Term>(&node) : nullptr;
    if (term == nullptr) continue;
    uint64_t length = UINT64_MAX;
    std::from_chars(term->text.data(), term->text.data() + term->text.size(), length);
    longest = std::min(longest, length);
  }
  return longest;
}

}  // namespace

LogicalRef shortest_path_rows(const PathQuestion& question, const PathPattern& pattern, const RdfsSchema* schema,
                              QueryVocabulary& vocabulary) {
  const auto* repeat = std::get_if<algebra::Repeat>(&pattern.path.form);
  const algebra::Path repetition =
      repeat != nullptr ? pattern.path : algebra::Path{algebra::Repeat{pattern.path, 1, 1}};
  Closure pairs = closure_of({pattern.subject, repetition, pattern.object, pattern.graph}, vocabulary);
  std::optional<logical::Edges> edges = schema != nullptr ? entailed_edges(pattern, *schema, vocabulary) : std::nullopt;
  if (!edges && repeat != nullptr && repeat->min <= 1 && !repeat->max) find_index(pairs, *repeat->path, vocabulary);

  logical::ShortestPaths search{pairs, question.all, longest_wanted(question), {}, std::move(edges)};
  // An output that is a constant, or a variable that has its value elsewhere, goes through a variable of its own.
  std::vector<std::pair<Slot, Variable>> compared;
  for (const auto& [what, node] : question.outputs) {
    const Slot slot = vocabulary.value(node);
    const Variable* variable = variable_of(slot);
    const bool is_free = variable != nullptr && !(pairs.variables() | search.output_variables()).has(*variable);
    search.outputs.push_back(
        {what, is_free ? *variable : compared.emplace_back(slot, vocabulary.hidden("output")).second});
  }
  logical::Conjunction guarded{.parts = {make_logical(std::move(search))}};
  // The search takes any term for its graph.
  if (pattern.graph.variable) guarded.parts.push_back(vocabulary.graph_names(pattern.graph));
  if (pairs.reflexive) add_empty_path_guard(guarded, pattern, vocabulary);
  LogicalRef rows = make_conjunction(std::move(guarded));
  for (const auto& [slot, output] : compared) rows = with_value(rows, slot, output);
  return rows;
}

LogicalRef starts_of(const logical::ShortestPaths& search, QueryVocabulary& vocabulary) {
  const Closure& pairs = *search.pairs;
  const std::set<PathLetter> any_edge{{std::nullopt, Direction::forward}, {std::nullopt, Direction::backward}};
  std::vector<LogicalRef> branches;
  for (const PathLetter& letter :
       pairs.reflexive || search.edges ? any_edge : first_letters(pairs.path, Direction::forward)) {
    logical::Conjunction edge;
    add_path(edge, {pairs.subject, path_of(letter), vocabulary.hidden("any"), pairs.graph}, nullptr, vocabulary);
    branches.push_back(make_conjunction(std::move(edge)));
  }
  if (search.edges) {
    // A property is the subject of an entailed triple, even if it is no node of the asserted ones.
    branches.push_back(matching({vocabulary.hidden("any"), pairs.subject, vocabulary.hidden("any"), pairs.graph}));
  }
  return distinct_rows(union_of(std::move(branches)), with_graph(*variable_of(pairs.subject), pairs.graph));
}

logical::Edges edges_of(const algebra::Path& path, const ActiveGraph& graph, const RdfsSchema* schema,
                        QueryVocabulary& vocabulary) {
  std::set<std::optional<std::string>> properties;
  for (const PathLetter& letter : all_letters(path, Direction::forward)) properties.insert(letter.property);
  if (properties.contains(std::nullopt)) properties = {std::nullopt};
  const logical::EdgeColumns columns = new_edge_columns(vocabulary);
  std::vector<LogicalRef> branches;
  branches.reserve(properties.size());
  for (const auto& property : properties) branches.push_back(edge_rows(property, columns, graph, schema, vocabulary));
  return {union_of(std::move(branches)), columns};
}

logical::Edges edges_near(const Slot& origin, Direction direction, const logical::ShortestPaths& search,
                          QueryVocabulary& vocabulary) {
  // A longer bound would cost a round of messages for each step.
  constexpr uint64_t longest_useful_bound = 6;
  const ActiveGraph& graph = search.pairs->graph;
  const logical::EdgeColumns columns = new_edge_columns(vocabulary);
  const Variable near = vocabulary.hidden("near");
  algebra::Alternative any_letter;
  std::vector<LogicalRef> branches;
  for (const PathLetter& letter : all_letters(search.pairs->path, direction)) {
    any_letter.parts.push_back(path_of(letter));
    logical::EdgeColumns walked = columns;
    const Variable replaced =
        std::exchange(letter.direction == Direction::forward ? walked.subject : walked.object, near);
    branches.push_back(with_value(edge_rows(letter.property, walked, graph, nullptr, vocabulary), replaced, near));
  }
  const algebra::Path step = any_letter.parts.size() == 1 ? any_letter.parts.front() : algebra::Path{any_letter};
  algebra::Repeat walk{step, 0, std::nullopt};
  if (search.max_length <= longest_useful_bound) walk.max = std::max<uint64_t>(search.max_length, 1) - 1;
  logical::Conjunction reached;
  add_path(reached, {origin, {walk}, near, graph}, nullptr, vocabulary);
  reached.parts.push_back(union_of(std::move(branches)));
  return {make_logical(std::move(reached)), columns};
}

}  // namespace asterism
