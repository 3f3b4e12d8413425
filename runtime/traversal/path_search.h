#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "frontend/stop_signal.h"
#include "index/graph_scope.h"
#include "index/paths/path_automaton.h"
#include "index/store/store.h"
#include "runtime/memory.h"

namespace asterism {

namespace traversal {
class ProductGraph;
}

/// A stored term from which a path starts or at which it ends. The graph is `none` unless the scope is `separately`.
struct PathEnd {
  TermId graph{};
  TermId node{};
};

/// One shard's part in building a reachability index at query time, for a path that has no stored one.
///
/// It explores the product of the graph and the automaton from the sources only, and visits each vertex once however
/// many sources reach it. All shards then go through the same number of rounds, each sending one message to every
/// shard, itself included. Afterwards the shard answers for its own sources without further messages.
class PathSearch {
 public:
  enum class Goal : uint8_t {
    index,
    edges,  ///< Only to have all edges that the sources reach, for searches from one source after the other.
  };

  /// The arguments outlive the search. It reads no other shard than its own. In the replica it takes no round.
  PathSearch(const Store& store, ShardId shard, const PathAutomaton& automaton, const GraphScope& scope,
             MemoryLease& memory, const StopSignal& stop, Goal goal = Goal::index);
  ~PathSearch();

  /// Takes the sources that this shard owns, perhaps repeated, perhaps none. Returns a message for each shard, or
  /// nothing if the search is complete.
  std::optional<std::vector<std::string>> start(std::vector<PathEnd> sources);
  /// Takes the last round's message from each shard, and returns as `start` does.
  std::optional<std::vector<std::string>> advance(std::vector<std::string> messages);

  // These are for a complete search, and safe to use from many threads.

  /// Of a search for edges. The others are of a search for an index.
  const traversal::ProductGraph& graph() const;
  /// The members in the label of a source's component are exactly the ends of its paths, each once. If the automaton
  /// accepts the empty path, that includes the source, whether or not it is in the graph. The directory is not used.
  /// Every component is flagged as cyclic, so that code written for `p+` leaves nothing out.
  const ReachView& view() const;
  /// `no_component` stands for no ends, or for only the source itself if the empty path is accepted.
  uint32_t source_component(PathEnd source) const;
  /// The component that has the term as a member in that graph, or `no_component`.
  uint32_t target_component(PathEnd target) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace asterism
