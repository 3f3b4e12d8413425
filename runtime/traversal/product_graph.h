#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "index/graph_scope.h"
#include "index/paths/path_automaton.h"
#include "index/store/store.h"
#include "runtime/traversal/leased_containers.h"
#include "runtime/traversal/message_words.h"

namespace asterism::traversal {

/// A node of a graph, reached in a state of the automaton.
struct Vertex {
  uint64_t graph = 0;
  uint64_t node = 0;
  uint32_t state = 0;
  bool operator==(const Vertex&) const = default;
};

/// Transitions that match the same edges have the same step.
struct Move {
  uint32_t step = 0;
  uint32_t to = 0;
};

/// The product of the data and an automaton as one shard sees it: the edges of its own nodes come from the store,
/// and those of other nodes from what their owners have shared.
class ProductGraph {
 public:
  ProductGraph(const Store& store, ShardId shard, const PathAutomaton& automaton, const GraphScope& scope,
               MemoryLease& memory, const StopSignal& stop);

  IdWidth width() const { return width_; }
  bool one_graph() const { return !scope_.separately; }
  uint32_t state_count() const { return static_cast<uint32_t>(moves_.size()); }
  bool accepts(uint32_t state) const { return automaton_.accepting[state] != 0; }
  std::span<const Move> moves(uint32_t state) const { return moves_[state]; }
  uint32_t owner(uint64_t node) const { return owners_ == nullptr ? shard_ : owners_[node]; }

  /// The state that stands for "a path ends here": the accepting one if there is only one, else an extra state.
  uint32_t end_state() const { return end_state_; }
  Vertex vertex(TermId graph, TermId node, uint32_t state) const {
    return {one_graph() ? 0 : static_cast<uint64_t>(graph), static_cast<uint64_t>(node), state};
  }
  bool is_stored(uint64_t node) const { return node < id_limit_; }
  /// The index of every key is below `key_limit()`.
  Key key(const Vertex& vertex) const { return {vertex.graph, vertex.state * id_limit_ + vertex.node}; }
  uint64_t key_limit() const { return std::max<uint64_t>(moves_.size(), end_state_ + 1) * id_limit_; }

  /// Calls `visit(successor)`, perhaps several times for the same one.
  template <class Visit>
  void for_each_successor(const Vertex& from, const Visit& visit) {
    stop_.check();
    for (const Move move : moves_[from.state]) {
      for_each_target(move.step, from.graph, from.node,
                      [&](uint64_t node) { visit(Vertex{from.graph, node, move.to}); });
    }
  }

  /// Appends the targets of a step from up to `max_group` nodes of one graph, perhaps with repeats.
  void append_targets(uint32_t step, uint64_t graph, std::span<const uint64_t> nodes, Vector<uint64_t>& targets);
  static constexpr size_t max_group = 256;

  /// Writes the edges that the shard's own vertices need, each once however many states use it.
  void write_edges_of(std::span<const Vertex> vertices, WordWriter& out);
  /// Writes each edge of the shard's own nodes that any transition matches.
  void write_all_edges(WordWriter& out);
  /// Takes what another shard wrote, which must outlive the graph's use.
  void add_shared_edges(const std::string& message);
  /// Reads the shared edges of another graph of the same path, which must outlive this one.
  void borrow_shared_edges(const ProductGraph& lender) { foreign_edges_ = &lender.shared_; }
  /// Frees what only a search needs.
  void forget_edges();

 private:
  /// Past this many properties, one look-up of the node and a filter beat a look-up for each property.
  static constexpr size_t max_separate_properties = 8;
  /// A node with more rows is not scanned again for each graph in which it is reached.
  static constexpr uint64_t max_rescanned_rows = 64;

  /// Rows in which a step finds its edges.
  struct Table {
    RunsLayer layers;
    bool has_other_properties = false;  ///< Whether it is SPO or OPS, and not PSO or POS of a matching property.

    const PackedArray& targets(const Runs& runs) const { return runs.columns[has_other_properties ? 1 : 0]; }
    const PackedArray& graphs(const Runs& runs) const { return runs.columns[has_other_properties ? 2 : 1]; }
  };
  struct Step {
    const PathTransition* pattern = nullptr;
    std::vector<Table> tables;
  };
  struct GraphEdge {
    uint64_t graph = 0;
    uint64_t target = 0;
  };
  struct SharedTargets {
    const void* targets = nullptr;
    uint64_t count = 0;
  };

  Step open_step(const Store& store, const PathTransition& pattern) const;
  Key step_key(uint32_t step, uint64_t graph, uint64_t node) const { return {graph, step * id_limit_ + node}; }
  bool in_scope(uint64_t graph) const;
  bool has_property(const Step& step, uint64_t property) const;
  /// Appends the node's matching edges, ordered by graph.
  void collect_edges(uint32_t step, uint64_t node, Vector<GraphEdge>& edges);
  std::span<const GraphEdge> edges_in_graph(uint32_t step, uint64_t graph, uint64_t node);
  void write_edges_in_all_graphs(uint32_t step, uint64_t node, WordWriter& out);
  void write_record_head(uint32_t step, uint64_t graph, uint64_t node, uint64_t count, WordWriter& out) const;

  /// Calls `visit(graph, target)` for the node's matching edges in all graphs of the scope.
  template <class Visit>
  void scan(const Step& step, uint64_t node, const Visit& visit) const {
    for (const Table& table : step.tables) {
      const Runs& runs = table.layers.runs_for(node);
      const auto key = runs.directory.find(node);
      if (!key) continue;
      const uint64_t end = runs.offsets[*key + 1];
      for (uint64_t row = runs.offsets[*key]; row < end; ++row) {
        stop_.check();
        if (table.has_other_properties && !has_property(step, runs.at(0, row))) continue;
        const uint64_t graph = all_graphs_merged_ ? 0 : table.graphs(runs)[row];
        if (all_graphs_merged_ || in_scope(graph)) visit(graph, table.targets(runs)[row]);
      }
    }
  }

  template <class Visit>
  void for_each_target(uint32_t step, uint64_t graph, uint64_t node, const Visit& visit) {
    if (owner(node) != shard_) {
      const auto shared = foreign_edges_->find(step_key(step, graph, node));
      for (uint64_t target = 0; shared != foreign_edges_->end() && target < shared->second.count; ++target) {
        stop_.check();
        visit(read_id(shared->second.targets, target, width_));
      }
    } else if (one_graph()) {
      scan(steps_[step], node, [&](uint64_t, uint64_t target) { visit(target); });
    } else {
      for (const GraphEdge edge : edges_in_graph(step, graph, node)) visit(edge.target);
    }
  }

  const PathAutomaton& automaton_;
  const GraphScope& scope_;
  MemoryLease& memory_;
  const StopSignal& stop_;
  IdWidth width_;
  uint32_t shard_;
  const uint8_t* owners_;
  uint64_t id_limit_;
  bool all_graphs_merged_;
  uint32_t end_state_;
  std::vector<Step> steps_;
  std::vector<std::vector<Move>> moves_;
  Map<SharedTargets> shared_;
  const Map<SharedTargets>* foreign_edges_ = &shared_;
  Vector<GraphEdge> scanned_;
  Vector<GraphEdge> hub_edges_;
  Map<std::pair<uint64_t, uint64_t>> hubs_;  ///< Each hub's part of `hub_edges_`.
};

}  // namespace asterism::traversal
