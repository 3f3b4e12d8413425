#include "optimizer/logical/closure_index.h"

#include "optimizer/logical/paths.h"

namespace asterism {
namespace {

/// Whether the path lists its properties, and each that the store has passes the test.
bool has_only(const algebra::Path& path, QueryVocabulary& vocabulary, const std::function<bool(TermId)>& test) {
  return std::ranges::all_of(all_letters(path, Direction::forward), [&](const PathLetter& letter) {
    if (!letter.property) return false;
    const Term property = Term::iri(*letter.property);
    return vocabulary.facts().prove(fact::IsAbsent{property}) || test(vocabulary.constant(property).id);
  });
}

bool take_index(Closure& closure, std::optional<TermId> id, IndexedGraph graph, Facts& facts) {
  if (!id || !facts.prove(fact::HasReachabilityIndex{*id, graph})) return false;
  closure.index = {*id, graph};
  return true;
}

}  // namespace

bool has_whole_property(const GraphScope& scope, TermId property, Facts& facts) {
  if (scope.separately) return false;
  if (!scope.graphs) return true;
  const std::optional<TermId> graph = facts.sole_graph(property);
  return graph && std::ranges::binary_search(*scope.graphs, *graph);
}

bool ignores_graphs(const TriplePattern& pattern, Facts& facts) {
  if (facts.has_no_named_graphs()) return true;
  const auto* property = std::get_if<Constant>(&pattern.predicate);
  return property != nullptr && pattern.reads_every_graph() && facts.sole_graph(property->id);
}

bool has_whole_path(const GraphScope& scope, const algebra::Path& path, QueryVocabulary& vocabulary) {
  const auto is_whole = [&](TermId property) { return has_whole_property(scope, property, vocabulary.facts()); };
  return !scope.separately && has_only(path, vocabulary, is_whole);
}

bool is_replicated(const algebra::Path& path, QueryVocabulary& vocabulary) {
  bool has_edges = false;
  const auto is_in_replica = [&](TermId property) { return has_edges = vocabulary.facts().is_replicated(property); };
  return vocabulary.store().shard_count() > 1 && has_only(path, vocabulary, is_in_replica) && has_edges;
}

std::optional<TermId> only_graph_with_edges(const algebra::Path& path, const GraphScope& scope,
                                            QueryVocabulary& vocabulary) {
  std::optional<TermId> only;
  for (const PathLetter& letter : all_letters(path, Direction::forward)) {
    if (!letter.property) return std::nullopt;
    const auto graph = vocabulary.facts().sole_graph(vocabulary.constant(Term::iri(*letter.property)).id);
    if (!graph || (only && only != graph)) return std::nullopt;
    only = graph;
  }
  return only && std::ranges::binary_search(vocabulary.named_graphs(scope), *only) ? only : std::nullopt;
}

ClosureGraph graph_of(const Closure& closure, const Dictionary& dictionary) {
  const algebra::Path& repeated = *std::get<algebra::Repeat>(closure.path.form).path;
  ClosureGraph graph;
  if (const auto* link = std::get_if<algebra::Link>(&repeated.form)) {
    graph.transitions = {{.properties = {dictionary.find({TermKind::iri, link->iri}).value_or(TermId::none)}}};
  } else {
    graph = closure_graph_of(repeated, dictionary);
  }
  graph.graphs = closure.graph.scope.graphs;
  return graph;
}

bool find_index(Closure& closure, const algebra::Path& repeated, QueryVocabulary& vocabulary) {
  if (closure.graph.scope.separately) return true;
  Facts& facts = vocabulary.facts();
  const Store& store = vocabulary.store();
  const auto* link = std::get_if<algebra::Link>(&repeated.form);
  const TermId property = link != nullptr ? vocabulary.constant(Term::iri(link->iri)).id : TermId::none;
  ClosureGraph graph = graph_of(closure, store.dictionary());
  // A stored index of a path serves the default graph or the union, and has neither in its key.
  graph.graphs.reset();
  const GraphScope& scope = closure.graph.scope;
  const std::optional<IndexedGraph> indexed = indexed_graph(scope);
  if (link != nullptr) {
    if (indexed && take_index(closure, property, *indexed, facts)) return true;
    if (facts.prove(fact::NeverChains{property, indexed.value_or(IndexedGraph::all_graphs)})) return false;
  } else if (indexed && take_index(closure, store.path_index(graph.key()), *indexed, facts)) {
    return true;
  }
  graph.graphs = scope.graphs;
  if (!take_index(closure, store.path_index(graph.key()), IndexedGraph::all_graphs, facts) &&
      !graph.transitions.empty())
    closure.unindexed = std::move(graph);
  return true;
}

}  // namespace asterism
