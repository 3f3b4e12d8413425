#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "runtime/traversal/product_graph.h"

namespace asterism::traversal {

/// Where the paths from some sources end. Each end is a member of one component of the view.
class PathEnds {
 public:
  virtual ~PathEnds() = default;
  virtual const ReachView& view() const = 0;
  /// Takes a vertex in the start state.
  virtual uint32_t source_component(const Vertex& source) const = 0;
  /// Takes a vertex in the end state.
  virtual uint32_t end_component(const Vertex& end) const = 0;
};

/// A breadth-first search, whose ends are one component.
std::unique_ptr<PathEnds> search_from_one(ProductGraph& graph, const Vertex& source, MemoryLease& memory,
                                          const StopSignal& stop);

/// Labels the part of the product graph that the sources reach.
std::unique_ptr<PathEnds> label_from_many(ProductGraph& graph, std::span<const Vertex> sources, MemoryLease& memory,
                                          const StopSignal& stop);

}  // namespace asterism::traversal
