#pragma once

#include <algorithm>
#include <map>

#include "runtime/paths/edge_list.h"
#include "runtime/program/path_views.h"
#include "runtime/values/term_table.h"

namespace asterism::paths {

/// Finds the edges that match the letters of one automaton, in a shard of the store or in a list.
class EdgeReader {
 public:
  /// The edges of one letter, as they are read in one direction.
  struct Step {
    Direction direction{};
    Value property = unbound;  ///< Unbound for any that the path does not name.
    RunsLayer layers;
  };

  /// The arguments outlive it. It reads the list, if there is one.
  EdgeReader(const PathSearchSpec& spec, const Store& store, ShardId shard, const EdgeList* list, TermTable& terms);

  /// The reference lasts as long as the reader.
  const Step& step_for(PathDfa::Letter letter);

  /// Where the store has a node's edges. Null for none, and for those of a list.
  struct Rows {
    const Runs* runs = nullptr;
    uint64_t begin = 0;
    uint64_t end = 0;
  };

  /// The node is a stored id. Its rows start on their way into the cache.
  Rows find(const Step& step, Value node) const {
    if (list_ != nullptr) return {};
    const Runs& runs = step.layers.runs_for(node);
    const auto key = runs.directory.find(node);
    if (!key) return {};
    const Rows rows{&runs, runs.offsets[*key], runs.offsets[*key + 1]};
    __builtin_prefetch(runs.columns[0].data + rows.begin * runs.columns[0].bits / 8);
    return rows;
  }

  /// Calls `visit(property, target)` once for each edge, in ascending order. `rows` is what `find` gave.
  template <class Visit>
  void for_each(const Step& step, Value graph, Value node, Rows rows, const Visit& visit) const {
    if (list_ != nullptr) {
      for (const Edge& edge : list_->from(graph, node, step.property, step.direction)) {
        if (step.property != unbound || !is_named(edge.property)) visit(edge.property, edge.to);
      }
    }
    if (rows.runs == nullptr) return;
    if (step.property == unbound || tests_graphs_) return for_each_tested(step, graph, rows, visit);
    const PackedArray targets = rows.runs->columns[0];
    Value last = unbound;
    for (uint64_t row = rows.begin; row < rows.end; ++row) {
      // An edge has a row for each of its graphs.
      if (const Value target = targets[row]; std::exchange(last, target) != target) visit(step.property, target);
    }
  }

  /// At least the number of the node's edges.
  uint64_t rows_of(const Step& step, Value graph, Value node) const;

 private:
  bool is_named(Value property) const { return std::ranges::binary_search(sorted_properties_, property); }
  bool is_in_scope(Value row_graph, Value graph) const {
    if (scope_.separately) return row_graph == graph;
    return !scope_.graphs || std::ranges::binary_search(*scope_.graphs, TermId{row_graph});
  }

  template <class Visit>
  void for_each_tested(const Step& step, Value graph, Rows rows, const Visit& visit) const {
    const Runs& runs = *rows.runs;
    // SPO and OPS have the property before the target and the graph.
    const size_t target_column = step.property == unbound ? 1 : 0;
    std::pair<Value, Value> last;
    for (uint64_t row = rows.begin; row < rows.end; ++row) {
      if (tests_graphs_ && !is_in_scope(runs.at(target_column + 1, row), graph)) continue;
      const std::pair edge(step.property == unbound ? runs.at(0, row) : step.property, runs.at(target_column, row));
      if (std::exchange(last, edge) != edge && (step.property != unbound || !is_named(edge.first)))
        visit(edge.first, edge.second);
    }
  }

  const GraphScope& scope_;
  const Store& store_;
  ShardId shard_;
  const EdgeList* list_;
  bool tests_graphs_;
  std::vector<Value> properties_;  ///< As the automaton numbers them.
  std::vector<Value> sorted_properties_;
  std::map<PathDfa::Letter, Step> steps_;
};

}  // namespace asterism::paths
