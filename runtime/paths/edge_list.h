#pragma once

#include <algorithm>
#include <span>
#include <tuple>

#include "index/ids.h"
#include "runtime/traversal/leased_containers.h"
#include "runtime/values/value.h"

namespace asterism::paths {

struct Edge {
  Value graph = unbound;  ///< Unbound where the graphs are merged.
  Value from = unbound;
  Value property = unbound;
  Value to = unbound;

  auto operator<=>(const Edge&) const = default;
};

/// Edges that a plan has brought together, from other shards or by entailment, to be searched in the place of a
/// store's.
class EdgeList {
 public:
  explicit EdgeList(MemoryLease& memory) : forward_(memory), backward_(memory) {}

  void reserve(size_t count) { forward_.reserve(count); }
  void add(const Edge& edge) { forward_.push_back(edge); }

  /// After the last `add`. Drops repeats.
  void finish(const StopSignal& stop) {
    const auto before = [&](const Edge& left, const Edge& right) {
      stop.check();
      return left < right;
    };
    std::ranges::sort(forward_, before);
    forward_.erase(std::unique(forward_.begin(), forward_.end()), forward_.end());
    backward_ = forward_;
    for (Edge& edge : backward_) std::swap(edge.from, edge.to);
    std::ranges::sort(backward_, before);
  }

  /// The node's edges of one property, or of all if that is unbound. They ascend. Backward, `to` is the subject.
  std::span<const Edge> from(Value graph, Value node, Value property, Direction direction) const {
    const auto key_of = [&](const Edge& edge) {
      return std::tuple(edge.graph, edge.from, property == unbound ? unbound : edge.property);
    };
    return std::ranges::equal_range(direction == Direction::forward ? forward_ : backward_,
                                    std::tuple(graph, node, property), {}, key_of);
  }

 private:
  traversal::Vector<Edge> forward_;
  traversal::Vector<Edge> backward_;
};

}  // namespace asterism::paths
