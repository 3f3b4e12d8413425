#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "index/spill/row_sorter.h"
#include "index/spill/spool.h"

namespace asterism::storage {

/// From, to and a weight above 0.
using WeightedArc = std::array<uint32_t, 3>;

/// An undirected graph that is only ever scanned, so that its arcs can lie on disk.
struct WeightedGraph {
  /// Each vertex's subject-keyed triples.
  std::vector<uint64_t> weights;
  /// Sorted, in both directions, without loops and repeats.
  Spool arcs;

  size_t size() const { return weights.size(); }
  uint64_t arc_count() const { return arcs.size() / sizeof(WeightedArc); }

  /// Calls `visit(vertex, arcs)` for every vertex in order.
  template <class Visit>
  void for_each_vertex(const Visit& visit) const {
    std::vector<WeightedArc> own;
    uint32_t vertex = 0;
    const auto advance_to = [&](size_t end) {
      for (; vertex < end; ++vertex) {
        visit(vertex, std::span<const WeightedArc>(own));
        own.clear();
      }
    };
    arcs.for_each<WeightedArc>([&](const WeightedArc& arc) {
      advance_to(arc[0]);
      own.push_back(arc);
    });
    advance_to(size());
  }
};

/// The sorter's arcs, with the weights of parallel ones added up.
Spool merge_arcs(RowSorter<WeightedArc>& sorter, Workspace& workspace);

}  // namespace asterism::storage
