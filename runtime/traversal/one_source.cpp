#include <algorithm>
#include <array>
#include <deque>
#include <vector>

#include "index/reachability/dag/digraph.h"
#include "runtime/traversal/path_ends.h"
#include "runtime/traversal/sparse_array.h"

namespace asterism::traversal {
namespace {

class OneSourceEnds final : public PathEnds {
 public:
  OneSourceEnds(ProductGraph& graph, const Vertex& source, MemoryLease& memory, const StopSignal& stop)
      : graph_(graph),
        stop_(stop),
        source_(source),
        waiting_(graph.state_count(), Vector<uint64_t>(memory)),
        level_(memory),
        seen_(graph.key_limit(), true, memory, stop),
        members_(graph.width(), memory) {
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
  /// The search never leaves its source's graph, so the bitmap need not tell graphs apart.
  Key key(uint64_t node, uint32_t state) const { return graph_.key({0, node, state}); }

  /// Drops the nodes that the state has had before.
  void keep_new(Vector<uint64_t>& nodes, uint32_t state) {
    size_t kept = 0;
    for (const uint64_t node : nodes) {
      stop_.check();
      nodes[kept] = node;
      kept += seen_.insert(key(node, state)) ? 1 : 0;
    }
    nodes.resize(kept);
  }

  void arrive(Vector<uint64_t>& nodes, uint32_t state) {
    keep_new(nodes, state);
    if (!nodes.empty() && !graph_.moves(state).empty()) {
      if (waiting_[state].empty()) busy_states_.push_back(state);
      waiting_[state].insert(waiting_[state].end(), nodes.begin(), nodes.end());
    }
    if (!graph_.accepts(state)) return;
    if (state != graph_.end_state()) keep_new(nodes, graph_.end_state());
    for (const uint64_t node : nodes) members_.push_back(node);
  }

  /// Takes all the nodes that wait in one state at a time, and steps from them in groups.
  void search(MemoryLease& memory) {
    Vector<uint64_t> targets(1, source_.node, memory);
    for (arrive(targets, 0); !busy_states_.empty(); busy_states_.pop_front()) {
      const uint32_t state = busy_states_.front();
      level_.clear();
      level_.swap(waiting_[state]);
      for (size_t first = 0; first < level_.size(); first += ProductGraph::max_group) {
        const auto group = std::span(level_).subspan(first, std::min(ProductGraph::max_group, level_.size() - first));
        for (const Move move : graph_.moves(state)) {
          stop_.check();
          targets.clear();
          graph_.append_targets(move.step, source_.graph, group, targets);
          arrive(targets, move.to);
        }
      }
      // An automaton may have very many states, of which few are busy.
      if (waiting_[state].empty() && waiting_[state].capacity() > ProductGraph::max_group)
        waiting_[state].shrink_to_fit();
    }
  }

  ProductGraph& graph_;
  const StopSignal& stop_;
  Vertex source_;
  std::vector<Vector<uint64_t>> waiting_;  ///< For each state.
  std::deque<uint32_t> busy_states_;
  Vector<uint64_t> level_;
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
