#include <algorithm>
#include <array>
#include <vector>

#include "index/packing.h"
#include "index/reachability/dag/digraph.h"
#include "runtime/traversal/path_ends.h"
#include "runtime/traversal/source_search.h"

namespace asterism::traversal {
namespace {

class OneSourceEnds final : public PathEnds {
 public:
  OneSourceEnds(ProductGraph& graph, const Vertex& source, MemoryLease& memory, const StopSignal& stop)
      : source_(source), search_(graph, SourceSearch::Use::once, memory, stop) {
    search_.run(source.graph, source.node);
    member_offsets_[1] = checked_vertex_count(search_.ends().size());
    view_ = {.component_count = 1,
             .flags = {.base = component_is_cyclic},
             .label_offsets = PackedArray::identity(),
             .labels = label_.view(),
             .member_offsets = PackedArray::of_words(member_offsets_.data()),
             .members = search_.ends().empty() ? PackedArray{} : PackedArray::of_words(search_.ends().data())};
  }

  const ReachView& view() const override { return view_; }
  uint32_t source_component(const Vertex& source) const override { return source == source_ ? 0 : no_component; }
  uint32_t end_component(const Vertex& end) const override {
    return end.graph == source_.graph && search_.has_end(end.node) ? 0 : no_component;
  }

 private:
  Vertex source_;
  SourceSearch search_;
  PackedVector label_ = PackedVector::of(std::array<uint32_t, 2>{0, 1});
  std::array<uint64_t, 2> member_offsets_{};
  ReachView view_;
};

}  // namespace

std::unique_ptr<PathEnds> search_from_one(ProductGraph& graph, const Vertex& source, MemoryLease& memory,
                                          const StopSignal& stop) {
  return std::make_unique<OneSourceEnds>(graph, source, memory, stop);
}

}  // namespace asterism::traversal
