#include "optimizer/logical/paths.h"

#include <algorithm>

#include "frontend/overloaded.h"
#include "optimizer/logical/building.h"
#include "optimizer/logical/closure_index.h"
#include "optimizer/logical/entailed_closures.h"
#include "optimizer/logical/entailed_triples.h"

namespace asterism {
namespace {

/// Whether the path leads from a term to itself over no edge. The standard joins the parts of a sequence through a
/// variable, so a sequence does that only for a node of the graph.
bool matches_empty(const algebra::Path& path, bool from_node) {
  const auto matches = [&](const algebra::Path& part) { return matches_empty(part, from_node); };
  return std::visit(
      Overloaded{
          [](const algebra::Link&) { return false; },
          [](const algebra::NegatedSet&) { return false; },
          [&](const algebra::Inverse& form) { return matches(*form.path); },
          [&](const algebra::Sequence& form) { return from_node && std::ranges::all_of(form.parts, matches); },
          [&](const algebra::Alternative& form) { return std::ranges::any_of(form.parts, matches); },
          [&](const algebra::Repeat& form) { return form.min == 0 || matches(*form.path); },
      },
      path.form);
}

void collect_letters(const algebra::Path& path, Direction direction, bool only_first, std::set<PathLetter>& letters) {
  std::visit(
      Overloaded{
          [&](const algebra::Link& form) { letters.insert({form.iri, direction}); },
          [&](const algebra::NegatedSet&) { letters.insert({std::nullopt, direction}); },
          [&](const algebra::Inverse& form) { collect_letters(*form.path, opposite(direction), only_first, letters); },
          [&](const algebra::Sequence& form) {
            for (size_t i = 0; i < form.parts.size(); ++i) {
              const auto& part = form.parts[direction == Direction::forward ? i : form.parts.size() - 1 - i];
              collect_letters(part, direction, only_first, letters);
              if (only_first && !matches_empty(part, true)) break;
            }
          },
          [&](const algebra::Alternative& form) {
            for (const auto& part : form.parts) collect_letters(part, direction, only_first, letters);
          },
          [&](const algebra::Repeat& form) { collect_letters(*form.path, direction, only_first, letters); },
      },
      path.form);
}

/// An automaton excludes properties by their ids, so it is right only while those without one stay so.
void note_excluded_properties(const algebra::Path& path, Facts& facts) {
  std::visit(Overloaded{
                 [](const algebra::Link&) {},
                 [&](const algebra::NegatedSet& form) {
                   for (const std::string& iri : form.iris) facts.prove(fact::IsAbsent{Term::iri(iri)});
                 },
                 [&](const algebra::Inverse& form) { note_excluded_properties(*form.path, facts); },
                 [&](const algebra::Repeat& form) { note_excluded_properties(*form.path, facts); },
                 [&](const auto& list) {
                   for (const algebra::Path& part : list.parts) note_excluded_properties(part, facts);
                 },
             },
             path.form);
}

Expr is_node(const Slot& term, const ActiveGraph& graph, QueryVocabulary& vocabulary) {
  if (const auto indexed = indexed_graph(graph.scope)) return {expr::IsNode{term, *indexed}};
  const Variable predicate = vocabulary.hidden("predicate");
  const Variable other = vocabulary.hidden("node");
  return {
      expr::Exists{union_of({matching({term, predicate, other, graph}), matching({other, predicate, term, graph})})}};
}

/// Adds one form of path between two ends.
struct PathSplitter {
  logical::Conjunction& conjunction;
  const Slot& subject;
  const Slot& object;
  const ActiveGraph& graph;
  const RdfsSchema* schema;
  QueryVocabulary& vocabulary;

  void add(const Slot& from, const algebra::Path& path, const Slot& to) const {
    add_path(conjunction, {from, path, to, graph}, schema, vocabulary);
  }

  void operator()(const algebra::Link& form) const {
    add_triple(conjunction, {subject, vocabulary.name(Term::iri(form.iri)), object, graph}, schema, vocabulary);
  }

  void operator()(const algebra::NegatedSet& form) const {
    const Variable predicate = vocabulary.hidden("predicate");
    add_triple(conjunction, {subject, predicate, object, graph}, schema, vocabulary);
    std::vector<Expr> arguments{Expr{predicate}};
    for (const std::string& iri : form.iris) arguments.push_back({vocabulary.constant(Term::iri(iri))});
    conjunction.filters.push_back(call(Function::not_in, std::move(arguments)));
  }

  void operator()(const algebra::Inverse& form) const { add(object, *form.path, subject); }

  void operator()(const algebra::Sequence& form) const {
    Slot from = subject;
    for (const algebra::Path& part : form.parts) {
      const Slot to = &part == &form.parts.back() ? object : Slot(vocabulary.hidden("step"));
      add(from, part, to);
      from = to;
    }
  }

  void operator()(const algebra::Alternative& form) const {
    logical::Union choice;
    for (const algebra::Path& part : form.parts) {
      logical::Conjunction branch;
      add_path(branch, {subject, part, object, graph}, schema, vocabulary);
      choice.parts.push_back(make_conjunction(std::move(branch)));
    }
    conjunction.parts.push_back(make_logical(std::move(choice)));
  }

  void operator()(const algebra::Repeat& form) const {
    const bool plain = form.min <= 1 && !form.max;
    if (const auto* inverse = std::get_if<algebra::Inverse>(&form.path->form))
      return add(object, {algebra::Repeat{inverse->path, form.min, form.max}}, subject);
    if (const auto* inner = std::get_if<algebra::Repeat>(&form.path->form);
        plain && inner != nullptr && inner->min <= 1 && inner->max != 0U) {
      (*this)(algebra::Repeat{inner->path, form.min * inner->min, std::nullopt});
      return;
    }
    const algebra::Path path{form};
    const PathPattern pattern{subject, path, object, graph};
    if (schema != nullptr) return add_entailed_closure(conjunction, pattern, *schema, vocabulary);

    Closure closure = closure_of(pattern, vocabulary);
    if (graph.variable && !closure.reflexive && add_in_only_graph(path)) return;
    if (plain && !find_index(closure, *form.path, vocabulary) && form.min == 1) return add(subject, *form.path, object);
    if (closure.reflexive) add_empty_path_guard(conjunction, pattern, vocabulary);
    // Without an edge to start from, nothing else says which graphs there are.
    if (graph.variable && (closure.reflexive || variable_of(subject) == nullptr || variable_of(object) == nullptr)) {
      conjunction.parts.push_back(vocabulary.graph_names(graph));
    }
    conjunction.closures.emplace_back(std::move(closure));
  }

  /// Under `GRAPH ?g`, a path that only one graph has edges for is that graph's, and so can have an index.
  bool add_in_only_graph(const algebra::Path& path) const {
    const std::optional<TermId> only = only_graph_with_edges(path, graph.scope, vocabulary);
    if (!only) return false;
    add_path(conjunction, {subject, path, object, {GraphScope{std::vector{*only}}}}, nullptr, vocabulary);
    conjunction.parts.push_back(
        make_logical(logical::Table{ConstantRows{{*graph.variable}, 1, {vocabulary.constant(*only)}}}));
    return true;
  }
};

}  // namespace

void add_path(logical::Conjunction& conjunction, const PathPattern& pattern, const RdfsSchema* schema,
              QueryVocabulary& vocabulary) {
  std::visit(PathSplitter{conjunction, pattern.subject, pattern.object, pattern.graph, schema, vocabulary},
             pattern.path.form);
}

Closure closure_of(const PathPattern& pattern, QueryVocabulary& vocabulary) {
  Closure closure{pattern.subject, pattern.path, pattern.object, pattern.graph, matches_empty(pattern.path, true)};
  for (const PathLetter& letter : all_letters(closure.path, Direction::forward)) {
    if (letter.property) vocabulary.name(Term::iri(*letter.property));
  }
  note_excluded_properties(closure.path, vocabulary.facts());
  if (has_whole_path(pattern.graph.scope, closure.path, vocabulary)) closure.graph.scope = {};
  closure.is_replicated = is_replicated(closure.path, vocabulary);
  return closure;
}

void add_empty_path_guard(logical::Conjunction& conjunction, const PathPattern& pattern, QueryVocabulary& vocabulary) {
  const auto& [subject, path, object, graph] = pattern;
  if (!matches_empty(path, false)) {
    conjunction.filters.push_back(is_node(variable_of(object) == nullptr ? object : subject, graph, vocabulary));
  } else if (variable_of(subject) != nullptr && variable_of(object) != nullptr) {
    const VariableSet ends{*variable_of(subject), *variable_of(object)};
    conjunction.filters.push_back({expr::NodeGuard{ends, graph, is_node(subject, graph, vocabulary)}});
  }
}

bool has_bounded_length(const algebra::Path& path) {
  return std::visit(
      Overloaded{
          [](const algebra::Link&) { return true; },
          [](const algebra::NegatedSet&) { return true; },
          [](const algebra::Inverse& form) { return has_bounded_length(*form.path); },
          [](const algebra::Sequence& form) { return std::ranges::all_of(form.parts, has_bounded_length); },
          [](const algebra::Alternative& form) { return std::ranges::all_of(form.parts, has_bounded_length); },
          [](const algebra::Repeat& form) { return form.max && has_bounded_length(*form.path); },
      },
      path.form);
}

std::optional<IndexedGraph> indexed_graph(const GraphScope& scope) {
  if (scope.separately) return std::nullopt;
  if (!scope.graphs) return IndexedGraph::all_graphs;
  if (*scope.graphs == std::vector{TermId::none}) return IndexedGraph::default_graph;
  return std::nullopt;
}

std::set<PathLetter> all_letters(const algebra::Path& path, Direction direction) {
  std::set<PathLetter> letters;
  collect_letters(path, direction, false, letters);
  return letters;
}

std::set<PathLetter> first_letters(const algebra::Path& path, Direction direction) {
  std::set<PathLetter> letters;
  collect_letters(path, direction, true, letters);
  return letters;
}

}  // namespace asterism
