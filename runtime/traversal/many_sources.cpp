#include <algorithm>
#include <utility>

#include "index/reachability/dag/post_order.h"
#include "index/reachability/dag/range_labels.h"
#include "runtime/traversal/path_ends.h"
#include "runtime/traversal/sparse_array.h"

namespace asterism::traversal {
namespace {

// Upper estimates of what condensing, ordering and labelling hold at once, without the ranges.
constexpr uint64_t working_bytes_per_vertex = 96;
constexpr uint64_t working_bytes_per_edge = 12;

template <class T>
void push_charged(std::vector<T>& array, T value, Charge& charge, const StopSignal& stop) {
  if (array.size() == array.capacity()) {
    const size_t more = std::max<size_t>(array.size(), 16);
    charge.add(more * sizeof(T));
    reserve_in_steps(array, array.size() + more, stop);
  }
  array.push_back(value);
}

class LabelledEnds final : public PathEnds {
 public:
  LabelledEnds(ProductGraph& graph, std::span<const Vertex> sources, MemoryLease& memory, const StopSignal& stop)
      : graph_(graph), charge_(memory), numbers_(graph.key_limit(), graph.one_graph(), memory, stop) {
    Vector<Vertex> vertices(memory);
    Condensation condensed = condense_reached(sources, vertices, stop);
    const std::vector<uint32_t> subtree_begins = number_in_post_order(condensed, stop);
    std::ranges::fill(condensed.flags, component_is_cyclic);
    dag_ = label_dag(condensed, subtree_begins, {},
                     {.stop = stop, .reserve = [&](uint64_t bytes) { charge_.add(bytes); }});
    component_of_ = std::move(condensed.component_of);
    group_members(vertices, stop);
    charge_.clear();
    charge_.add(component_of_.capacity() * sizeof(uint32_t) + dag_.bytes() + member_offsets_.bytes().size() +
                members_.bytes().size());
    view_ = dag_.view();
    view_.member_offsets = member_offsets_.view();
    view_.members = members_.view();
  }

  const ReachView& view() const override { return view_; }
  uint32_t source_component(const Vertex& source) const override { return component_of(source); }
  uint32_t end_component(const Vertex& end) const override { return component_of(end); }

 private:
  uint32_t component_of(const Vertex& vertex) const {
    const uint32_t number = numbers_.get(graph_.key(vertex));
    return number == 0 ? no_component : component_of_[number - 1];
  }

  /// Numbers the vertices as they are found. A node that several states accept leads to one vertex in the end
  /// state, and only those vertices are members, so no end is counted twice.
  Condensation condense_reached(std::span<const Vertex> sources, Vector<Vertex>& vertices, const StopSignal& stop) {
    const auto number_of = [&](const Vertex& vertex) {
      uint32_t& number = numbers_[graph_.key(vertex)];
      if (number == 0) {
        push_in_steps(vertices, vertex, stop);
        number = checked_vertex_count(vertices.size());
      }
      return number - 1;
    };
    for (const Vertex& source : sources) {
      stop.check();
      number_of(source);
    }
    Digraph reached;
    const auto add_edge = [&](const Vertex& to) { push_charged(reached.targets, number_of(to), charge_, stop); };
    while (reached.size() < vertices.size()) {
      const Vertex vertex = vertices[reached.size()];
      if (vertex.state < graph_.state_count()) {
        graph_.for_each_successor(vertex, add_edge);
        if (graph_.accepts(vertex.state) && vertex.state != graph_.end_state()) {
          add_edge({vertex.graph, vertex.node, graph_.end_state()});
        }
      }
      push_charged<uint64_t>(reached.offsets, reached.targets.size(), charge_, stop);
    }
    charge_.add(working_bytes_per_vertex * reached.size() + working_bytes_per_edge * reached.targets.size());
    return condense(reached, stop);
  }

  void group_members(std::span<const Vertex> vertices, const StopSignal& stop) {
    const Digraph grouped = group_arcs(dag_.flags.encoding().count, stop, [&](const auto& add) {
      for (uint32_t vertex = 0; vertex < vertices.size(); ++vertex) {
        if (vertices[vertex].state == graph_.end_state()) add(component_of_[vertex], vertex);
      }
    });
    member_offsets_ = PackedVector::of(grouped.offsets, {.may_slope = true});
    std::vector<uint64_t> nodes;
    nodes.reserve(grouped.targets.size());
    for (const uint32_t vertex : grouped.targets) {
      stop.check();
      nodes.push_back(vertices[vertex].node);
    }
    members_ = PackedVector::of(nodes);
  }

  ProductGraph& graph_;
  Charge charge_;
  SparseArray<uint32_t> numbers_;  ///< From 1.
  std::vector<uint32_t> component_of_;
  LabelledDag dag_;
  PackedVector member_offsets_;
  PackedVector members_;
  ReachView view_;
};

}  // namespace

std::unique_ptr<PathEnds> label_from_many(ProductGraph& graph, std::span<const Vertex> sources, MemoryLease& memory,
                                          const StopSignal& stop) {
  return std::make_unique<LabelledEnds>(graph, sources, memory, stop);
}

}  // namespace asterism::traversal
