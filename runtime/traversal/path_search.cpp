#include "runtime/traversal/path_search.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "frontend/error.h"
#include "runtime/traversal/frontier_rounds.h"
#include "runtime/traversal/path_ends.h"
#include "runtime/traversal/product_graph.h"

namespace asterism {

struct PathSearch::State {
  /// Passes on the next round's messages, or finds the ends if there is no such round.
  traversal::FrontierRounds::Messages proceed(traversal::FrontierRounds::Messages messages) {
    if (messages || goal == Goal::edges) return messages;
    const bool one_source =
        !sources.empty() && std::ranges::adjacent_find(sources, std::not_equal_to()) == sources.end();
    ends = one_source ? traversal::search_from_one(graph, sources[0], memory, stop)
                      : traversal::label_from_many(graph, sources, memory, stop);
    graph.forget_edges();
    rounds.reset();
    sources.clear();
    sources.shrink_to_fit();
    return std::nullopt;
  }

  const traversal::PathEnds& complete() const {
    if (!ends) throw Error(ErrorKind::internal, "a path search was read before it was complete");
    return *ends;
  }

  MemoryLease& memory;
  const StopSignal& stop;
  Goal goal;
  traversal::ProductGraph graph;
  traversal::Vector<traversal::Vertex> sources{memory};
  std::optional<traversal::FrontierRounds> rounds;
  std::unique_ptr<traversal::PathEnds> ends;
};

PathSearch::PathSearch(const Store& store, ShardId shard, const PathAutomaton& automaton, const GraphScope& scope,
                       MemoryLease& memory, const StopSignal& stop, Goal goal)
    : state_(new State{memory, stop, goal, traversal::ProductGraph(store, shard, automaton, scope, memory, stop)}) {
  if (store.shard_count() > 1 && shard != replica_shard) {
    state_->rounds.emplace(state_->graph, static_cast<uint32_t>(shard), store.shard_count(), memory, stop);
  }
}

PathSearch::~PathSearch() = default;

std::optional<std::vector<std::string>> PathSearch::start(std::vector<PathEnd> sources) {
  State& state = *state_;
  state.sources.reserve(sources.size());
  for (const PathEnd source : sources) {
    state.stop.check();
    const traversal::Vertex vertex = state.graph.vertex(source.graph, source.node, 0);
    if (state.graph.is_stored(vertex.node)) state.sources.push_back(vertex);
  }
  sources = std::vector<PathEnd>();
  return state.proceed(state.rounds ? state.rounds->start(state.sources) : std::nullopt);
}

std::optional<std::vector<std::string>> PathSearch::advance(std::vector<std::string> messages) {
  if (!state_->rounds) throw Error(ErrorKind::internal, "a path search has no further round");
  return state_->proceed(state_->rounds->advance(std::move(messages)));
}

const traversal::ProductGraph& PathSearch::graph() const { return state_->graph; }

const ReachView& PathSearch::view() const { return state_->complete().view(); }

uint32_t PathSearch::source_component(PathEnd source) const {
  const traversal::Vertex vertex = state_->graph.vertex(source.graph, source.node, 0);
  return state_->graph.is_stored(vertex.node) ? state_->complete().source_component(vertex) : no_component;
}

uint32_t PathSearch::target_component(PathEnd target) const {
  const traversal::Vertex vertex = state_->graph.vertex(target.graph, target.node, state_->graph.end_state());
  return state_->graph.is_stored(vertex.node) ? state_->complete().end_component(vertex) : no_component;
}

}  // namespace asterism
