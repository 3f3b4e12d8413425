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

/// Terms as an array of the store's id width.
class MemberArray {
 public:
  MemberArray(IdWidth width, MemoryLease& memory) : width_(width), narrow_(memory), wide_(memory) {}

  void push_back(uint64_t id) {
    if (width_ == IdWidth::narrow) {
      narrow_.push_back(static_cast<uint32_t>(id));
    } else {
      wide_.push_back(id);
    }
  }
  uint64_t size() const { return narrow_.size() + wide_.size(); }
  const void* data() const {
    return width_ == IdWidth::narrow ? static_cast<const void*>(narrow_.data()) : wide_.data();
  }

 private:
  IdWidth width_;
  Vector<uint32_t> narrow_;
  Vector<uint64_t> wide_;
};

}  // namespace asterism::traversal
