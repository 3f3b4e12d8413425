#include "index/paths/path_automaton.h"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "index/paths/path_unrolling.h"
#include "index/store/store.h"

namespace asterism {
namespace {

/// Merging converges in a pass or two. Stopping early only leaves states that could have been saved.
constexpr int max_merge_passes = 8;

struct AutomatonState {
  bool accepting = false;
  std::vector<UnrolledMove> moves;  ///< Sorted and distinct.
  auto operator<=>(const AutomatonState&) const = default;
};

void sort_moves(std::vector<UnrolledMove>& moves) {
  std::sort(moves.begin(), moves.end());
  moves.erase(std::unique(moves.begin(), moves.end()), moves.end());
}

/// Keeps the start and the states that an edge leads to, numbered as they are found.
std::vector<AutomatonState> remove_empty_moves(const UnrolledPath& path, UnrollingLimit& limit) {
  constexpr uint32_t none = UINT32_MAX;
  std::vector<uint32_t> numbers(path.states.size(), none);
  std::vector<uint32_t> seen_from(path.states.size(), none);
  std::vector<uint32_t> found{UnrolledPath::start};
  numbers[UnrolledPath::start] = 0;
  std::vector<AutomatonState> states;
  for (uint32_t number = 0; number < found.size(); ++number) {
    AutomatonState& state = states.emplace_back();
    for (std::vector<uint32_t> stack{found[number]}; !stack.empty();) {
      const uint32_t current = stack.back();
      stack.pop_back();
      if (std::exchange(seen_from[current], number) == number) continue;
      const UnrolledState& unrolled = path.states[current];
      limit.spend(unrolled.moves.size() + unrolled.empty_moves.size());
      state.accepting |= current == UnrolledPath::end;
      stack.insert(stack.end(), unrolled.empty_moves.begin(), unrolled.empty_moves.end());
      for (const UnrolledMove move : unrolled.moves) {
        if (numbers[move.to] == none) {
          numbers[move.to] = static_cast<uint32_t>(found.size());
          found.push_back(move.to);
        }
        state.moves.push_back({numbers[move.to], move.step});
      }
    }
  }
  return states;
}

/// Drops the moves after which nothing is accepted, as a property that the store lacks leaves them.
void remove_dead_ends(std::vector<AutomatonState>& states) {
  std::vector<std::vector<uint32_t>> predecessors(states.size());
  std::vector<uint32_t> stack;
  for (uint32_t state = 0; state < states.size(); ++state) {
    for (const UnrolledMove move : states[state].moves) predecessors[move.to].push_back(state);
    if (states[state].accepting) stack.push_back(state);
  }
  std::vector<uint8_t> alive(states.size());
  while (!stack.empty()) {
    const uint32_t state = stack.back();
    stack.pop_back();
    if (std::exchange(alive[state], 1) != 0) continue;
    stack.insert(stack.end(), predecessors[state].begin(), predecessors[state].end());
  }
  for (AutomatonState& state : states) {
    std::erase_if(state.moves, [&](UnrolledMove move) { return alive[move.to] == 0; });
  }
}

/// Makes one state of those that agree in acceptance and moves, and drops what the start no longer reaches.
bool merge_equal_states(std::vector<AutomatonState>& states) {
  std::vector<uint32_t> same_as(states.size());
  std::map<AutomatonState, uint32_t> known;
  // Last first, so that equal tails merge in one pass.
  for (auto number = static_cast<uint32_t>(states.size()); number-- > 0;) {
    for (UnrolledMove& move : states[number].moves) move.to = move.to > number ? same_as[move.to] : move.to;
    sort_moves(states[number].moves);
    same_as[number] = known.try_emplace(states[number], number).first->second;
  }
  std::vector<uint32_t> numbers(states.size(), UINT32_MAX);
  std::vector<uint32_t> found{same_as[0]};
  numbers[same_as[0]] = 0;
  std::vector<AutomatonState> merged;
  for (size_t next = 0; next < found.size(); ++next) {
    merged.push_back(std::move(states[found[next]]));
    for (UnrolledMove& move : merged.back().moves) {
      const uint32_t target = same_as[move.to];
      if (numbers[target] == UINT32_MAX) {
        numbers[target] = static_cast<uint32_t>(found.size());
        found.push_back(target);
      }
      move.to = numbers[target];
    }
    sort_moves(merged.back().moves);
  }
  const bool shrank = merged.size() < states.size();
  states = std::move(merged);
  return shrank;
}

/// One transition for each target, direction and kind of step.
void add_transitions(uint32_t from, const AutomatonState& state, const UnrolledPath& path, UnrollingLimit& limit,
                     std::vector<PathTransition>& transitions) {
  std::map<std::tuple<uint32_t, Direction, bool>, std::vector<TermId>> groups;
  for (const UnrolledMove move : state.moves) {
    const UnrolledStep& step = path.steps[move.step];
    limit.spend(step.properties.size());
    const auto [group, is_new] = groups.try_emplace({move.to, step.direction, step.negated});
    std::vector<TermId>& properties = group->second;
    if (is_new || !step.negated) {
      properties.insert(properties.end(), step.properties.begin(), step.properties.end());
    } else {
      std::erase_if(properties, [&](TermId id) { return !std::ranges::binary_search(step.properties, id); });
    }
  }
  for (auto& [key, properties] : groups) {
    std::sort(properties.begin(), properties.end());
    transitions.push_back({from, std::get<0>(key), std::get<1>(key), std::get<2>(key), std::move(properties)});
  }
}

}  // namespace

PathAutomaton compile_path(const algebra::Path& path, Direction direction, const Dictionary& dictionary) {
  return compile_path(path, direction, [&](const std::string& iri) { return dictionary.find({TermKind::iri, iri}); });
}

PathAutomaton compile_path(const algebra::Path& path, Direction direction, const PropertyIds& ids) {
  UnrollingLimit limit;
  const UnrolledPath unrolled = unroll_path(path, direction, ids, limit);
  std::vector<AutomatonState> states = remove_empty_moves(unrolled, limit);
  remove_dead_ends(states);
  for (int pass = 0; pass < max_merge_passes; ++pass) {
    if (!merge_equal_states(states)) break;
  }
  PathAutomaton automaton;
  for (uint32_t state = 0; state < states.size(); ++state) {
    automaton.accepting.push_back(states[state].accepting ? 1 : 0);
    add_transitions(state, states[state], unrolled, limit, automaton.transitions);
  }
  return automaton;
}

}  // namespace asterism
