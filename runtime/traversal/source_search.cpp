#include "runtime/traversal/source_search.h"

#include <numeric>

namespace asterism::traversal {
namespace {

/// Whether the states from this one on all accept, and each goes on only to the next, by the same steps.
bool repeats_to_the_last(const ProductGraph& graph, uint32_t first) {
  for (uint32_t state = first; state < graph.state_count(); ++state) {
    const std::span<const Move> moves = graph.moves(state);
    const bool is_last = state + 1 == graph.state_count();
    const bool repeats =
        is_last ? moves.empty() : std::ranges::equal(moves, graph.moves(first), {}, &Move::step, &Move::step);
    if (!graph.accepts(state) || !repeats) return false;
  }
  return true;
}

/// In `p{n,m}`, a node that was reached after n or more steps leads to nothing new when it is reached after more.
std::vector<uint32_t> states_seen_as(const ProductGraph& graph) {
  std::vector<uint32_t> seen_as(graph.state_count() + 1);
  std::iota(seen_as.begin(), seen_as.end(), 0);
  uint32_t first_accepting = graph.state_count();
  for (uint32_t state = graph.state_count(); state-- > 0;) {
    if (!std::ranges::all_of(graph.moves(state), [&](Move move) { return move.to == state + 1; })) return seen_as;
    if (graph.accepts(state)) first_accepting = state;
  }
  if (first_accepting < graph.state_count() && repeats_to_the_last(graph, first_accepting))
    std::fill(seen_as.begin() + first_accepting, seen_as.end(), first_accepting);
  return seen_as;
}

}  // namespace

SourceSearch::SourceSearch(ProductGraph& graph, Use use, MemoryLease& memory, const StopSignal& stop)
    : graph_(graph),
      use_(use),
      stop_(stop),
      seen_as_(states_seen_as(graph)),
      waiting_(graph.state_count(), Vector<uint64_t>(memory)),
      level_(memory),
      targets_(memory),
      ends_(memory),
      seen_(graph.key_limit(), true, memory, stop),
      marked_(memory) {}

void SourceSearch::keep_new(uint32_t state) {
  const uint64_t first_key = key(0, state).index;
  size_t kept = 0;
  for (const uint64_t node : targets_) {
    stop_.check();
    targets_[kept] = node;
    kept += seen_.insert({0, first_key + node}) ? 1 : 0;
  }
  targets_.resize(kept);
  if (use_ == Use::once || seen_as_[state] == seen_as_[graph_.end_state()]) return;
  for (const uint64_t node : targets_) marked_.push_back(first_key + node);
}

void SourceSearch::arrive(uint32_t state) {
  keep_new(state);
  if (!targets_.empty() && !graph_.moves(state).empty()) {
    if (waiting_[state].empty()) busy_states_.push_back(state);
    waiting_[state].insert(waiting_[state].end(), targets_.begin(), targets_.end());
  }
  if (!graph_.accepts(state)) return;
  if (seen_as_[state] != seen_as_[graph_.end_state()]) keep_new(graph_.end_state());
  ends_.insert(ends_.end(), targets_.begin(), targets_.end());
}

/// Takes all the nodes that wait in one state at a time, and steps from them in groups.
void SourceSearch::run(uint64_t graph, uint64_t source) {
  for (const uint64_t index : marked_) seen_.clear_around({0, index});
  for (const uint64_t node : ends_) seen_.clear_around(key(node, graph_.end_state()));
  marked_.clear();
  ends_.clear();

  targets_.assign(1, source);
  for (arrive(0); !busy_states_.empty(); busy_states_.pop_front()) {
    const uint32_t state = busy_states_.front();
    level_.clear();
    level_.swap(waiting_[state]);
    for (size_t first = 0; first < level_.size(); first += ProductGraph::max_group) {
      const auto group = std::span(level_).subspan(first, std::min(ProductGraph::max_group, level_.size() - first));
      for (const Move move : graph_.moves(state)) {
        stop_.check();
        targets_.clear();
        graph_.append_targets(move.step, graph, group, targets_);
        arrive(move.to);
      }
    }
    // An automaton may have very many states, of which few are busy.
    constexpr size_t few_states = 16;
    if (waiting_.size() > few_states && waiting_[state].empty() && waiting_[state].capacity() > ProductGraph::max_group)
      waiting_[state].shrink_to_fit();
  }
}

}  // namespace asterism::traversal
