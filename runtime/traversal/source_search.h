#pragma once

#include <deque>

#include "runtime/traversal/product_graph.h"
#include "runtime/traversal/sparse_array.h"

namespace asterism::traversal {

/// A breadth-first search of a product graph from one source.
class SourceSearch {
 public:
  enum class Use : uint8_t { once, again_and_again };

  SourceSearch(ProductGraph& graph, Use use, MemoryLease& memory, const StopSignal& stop);

  /// The source is a stored id.
  void run(uint64_t graph, uint64_t source);

  /// Each once.
  std::span<const uint64_t> ends() const { return ends_; }
  bool has_end(uint64_t node) const { return seen_.contains(key(node, graph_.end_state())); }

 private:
  /// The search never leaves its source's graph, so the bitmap need not tell graphs apart.
  Key key(uint64_t node, uint32_t state) const { return graph_.key({0, node, seen_as_[state]}); }

  /// Drops the nodes that the state has had before.
  void keep_new(uint32_t state);
  void arrive(uint32_t state);

  ProductGraph& graph_;
  const Use use_;
  const StopSignal& stop_;
  /// For each state and the end state, the one under which its nodes are marked as seen.
  const std::vector<uint32_t> seen_as_;
  std::vector<Vector<uint64_t>> waiting_;  ///< For each state.
  std::deque<uint32_t> busy_states_;
  Vector<uint64_t> level_;
  Vector<uint64_t> targets_;
  Vector<uint64_t> ends_;
  SparseBits seen_;
  Vector<uint64_t> marked_;  ///< The keys to clear before the next search, but for those of the ends.
};

}  // namespace asterism::traversal
