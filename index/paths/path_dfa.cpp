#include "index/paths/path_dfa.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "frontend/error.h"
#include "index/paths/path_unrolling.h"

namespace asterism {
namespace {

std::vector<std::string> named_properties(const algebra::Path& path) {
  std::set<std::string> iris;
  UnrollingLimit limit;
  const auto note = [&](const std::string& iri) {
    iris.insert(iri);
    return std::optional(TermId::none);
  };
  unroll_path(path, Direction::forward, note, limit);
  return {iris.begin(), iris.end()};
}

/// The ids in the transition are places in a list of so many properties.
std::vector<uint32_t> matched_properties(const PathTransition& transition, size_t named) {
  std::vector<uint32_t> matched;
  if (!transition.negated) {
    for (const TermId id : transition.properties) matched.push_back(static_cast<uint32_t>(id));
    return matched;
  }
  for (uint32_t property = 0; property <= named; ++property) {
    if (!std::ranges::binary_search(transition.properties, TermId{property})) matched.push_back(property);
  }
  return matched;
}

}  // namespace

PathDfa determinize(const algebra::Path& path, Direction direction) {
  PathDfa dfa{named_properties(path)};
  const PathAutomaton nfa = compile_path(path, direction, [&](const std::string& iri) {
    return std::optional(static_cast<TermId>(std::ranges::lower_bound(dfa.properties, iri) - dfa.properties.begin()));
  });

  using States = std::set<uint32_t>;
  std::map<States, uint32_t> numbers{{{0}, 0}};
  std::vector<const States*> found{&numbers.begin()->first};
  UnrollingLimit limit;
  for (uint32_t from = 0; from < found.size(); ++from) {
    std::map<PathDfa::Letter, States> successors;
    for (const uint32_t state : *found[from]) {
      for (const PathTransition& transition :
           std::ranges::equal_range(nfa.transitions, state, {}, &PathTransition::from)) {
        const std::vector<uint32_t> matched = matched_properties(transition, dfa.properties.size());
        limit.spend(matched.size());
        for (const uint32_t property : matched) successors[{transition.direction, property}].insert(transition.to);
      }
    }
    dfa.accepting.push_back(
        std::ranges::any_of(*found[from], [&](uint32_t state) { return nfa.accepting[state] != 0; }) ? 1 : 0);
    for (auto& [letter, states] : successors) {
      const auto [entry, is_new] = numbers.try_emplace(std::move(states), found.size());
      if (is_new) found.push_back(&entry->first);
      dfa.moves.push_back({from, letter, entry->second});
    }
    if (found.size() > PathDfa::most_states) {
      throw Error(ErrorKind::limit,
                  fmt::format("the path's deterministic automaton has more than {} states", PathDfa::most_states));
    }
  }
  return dfa;
}

}  // namespace asterism
