#include "index/paths/closure_graph.h"

#include <algorithm>

#include "frontend/bytes.h"
#include "index/store/store.h"

namespace asterism {

std::string ClosureGraph::key() const { return to_bytes(*this); }

bool ClosureGraph::has_only(const std::function<bool(TermId property)>& test) const {
  return !transitions.empty() && std::ranges::all_of(transitions, [&](const PathTransition& transition) {
    return !transition.negated && std::ranges::all_of(transition.properties, test);
  });
}

std::vector<uint64_t> versions_of_edges(const ClosureGraph& graph, const Store& store) {
  std::vector<uint64_t> versions;
  for (const PathTransition& transition : graph.transitions) {
    if (transition.from != 0) versions.push_back(vertex_stride(store.dictionary().size() + 1));
    if (transition.negated) {
      versions.push_back(store.changes_to(TermId::none).version);
      continue;
    }
    for (const TermId property : transition.properties) versions.push_back(store.changes_to(property).version);
  }
  return versions;
}

ClosureGraph closure_graph_of(const algebra::Path& repeated, const Dictionary& dictionary) {
  const PathAutomaton automaton = compile_path(repeated, Direction::forward, dictionary);
  std::vector<uint8_t> is_entered(automaton.accepting.size());
  std::vector<uint8_t> is_left(automaton.accepting.size());
  for (const PathTransition& transition : automaton.transitions)
    is_entered[transition.to] = is_left[transition.from] = 1;

  // The automaton's state n is the graph's n + 1, as a path may come back to its start before it has ended.
  ClosureGraph graph;
  for (const PathTransition& transition : automaton.transitions) {
    const auto add = [&](uint32_t from, uint32_t to) {
      graph.transitions.push_back({from, to, transition.direction, transition.negated, transition.properties});
    };
    const auto add_from = [&](uint32_t from) {
      if (automaton.accepting[transition.to] != 0) add(from, 0);
      if (is_left[transition.to] != 0) add(from, transition.to + 1);
    };
    if (transition.from == 0) add_from(0);
    if (is_entered[transition.from] != 0) add_from(transition.from + 1);
  }
  return graph;
}

}  // namespace asterism
