#include <array>

#include "index/reachability/dag/digraph.h"
#include "runtime/traversal/path_ends.h"
#include "runtime/traversal/sparse_array.h"

namespace asterism::traversal {
namespace {

class OneSourceEnds final : public PathEnds {
 public:
  OneSourceEnds(ProductGraph& graph, const Vertex& source, MemoryLease& memory, const StopSignal& stop)
      : graph_(graph), source_(source), seen_(graph.key_limit(), true, memory, stop), members_(graph.width(), memory) {
    search(memory);
    member_offsets_[1] = checked_vertex_count(members_.size());
    view_ = {.component_count = 1,
             .flags = &flags_,
             .label_offsets = label_offsets_.data(),
             .labels = &label_,
             .member_offsets = member_offsets_.data(),
             .members = members_.data()};
  }

  const ReachView& view() const override { return view_; }
  uint32_t source_component(const Vertex& source) const override { return source == source_ ? 0 : no_component; }
  uint32_t end_component(const Vertex& end) const override {
    return end.graph == source_.graph && seen_.contains(key(end.node, end.state)) ? 0 : no_component;
  }

 private:
  struct Place {
    uint64_t node;
    uint32_t state;
  };

  /// The search never leaves its source's graph, so the bitmap need not tell graphs apart.
  Key key(uint64_t node, uint32_t state) const { return graph_.key({0, node, state}); }

  void search(MemoryLease& memory) {
    Vector<Place> level(memory);
    Vector<Place> next_level(memory);
    const uint32_t end_state = graph_.end_state();
    const auto visit = [&](const Vertex& vertex) {
      if (!seen_.insert(key(vertex.node, vertex.state))) return;
      if (vertex.state == end_state || (graph_.accepts(vertex.state) && seen_.insert(key(vertex.node, end_state)))) {
        members_.push_back(vertex.node);
      }
      if (!graph_.moves(vertex.state).empty()) next_level.push_back({vertex.node, vertex.state});
    };
    for (visit(source_); !next_level.empty(); level.clear()) {
      level.swap(next_level);
      for (const Place place : level) graph_.for_each_successor({source_.graph, place.node, place.state}, visit);
    }
  }

  ProductGraph& graph_;
  Vertex source_;
  SparseBits seen_;
  MemberArray members_;
  uint8_t flags_ = component_is_cyclic;
  std::array<uint32_t, 2> label_offsets_{0, 1};
  ComponentRange label_{0, 1};
  std::array<uint32_t, 2> member_offsets_{};
  ReachView view_;
};

}  // namespace

std::unique_ptr<PathEnds> search_from_one(ProductGraph& graph, const Vertex& source, MemoryLease& memory,
                                          const StopSignal& stop) {
  return std::make_unique<OneSourceEnds>(graph, source, memory, stop);
}

}  // namespace asterism::traversal
