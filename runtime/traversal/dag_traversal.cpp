#include "runtime/traversal/dag_traversal.h"

#include <array>
#include <optional>
#include <utility>

#include "index/reachability/dag/closure_sweep.h"
#include "index/reachability/dag/range_labels.h"
#include "runtime/traversal/batch_sweep.h"
#include "runtime/traversal/label_cache.h"
#include "runtime/traversal/leased_containers.h"
#include "runtime/traversal/target_search.h"

namespace asterism {

struct DagTraversal::State {
  /// A source whose tests take more steps than this, twice, gets its whole label computed.
  static constexpr uint64_t long_search = 32;

  State(const ReachView& view, MemoryLease& memory, const StopSignal& signal)
      : graph(view),
        stop(signal),
        charge(memory),
        cache(view.component_count, memory, signal),
        search(view, memory, signal),
        batch(view, memory, signal) {
    searched_long.fill(no_component);
  }

  auto known_labels() const {
    return [this](uint32_t component) {
      const RangeLabel label = graph.label(component);
      return label.empty() ? RangeLabel(cache.find(component)) : label;
    };
  }

  std::span<const ComponentRange> traverse(std::span<const uint32_t> components) {
    if (!sweep) {
      charge.add(ClosureSweep::bytes_for(graph));
      sweep.emplace(graph);
    }
    return sweep->run(components, known_labels(), stop);
  }

  ReachView graph;
  const StopSignal& stop;
  traversal::Charge charge;
  traversal::LabelCache cache;
  traversal::TargetSearch search;
  traversal::BatchSweep batch;
  std::optional<ClosureSweep> sweep;
  std::array<uint32_t, 509> searched_long{};
};

DagTraversal::DagTraversal(const ReachView& graph, MemoryLease& memory, const StopSignal& stop)
    : state_(std::make_unique<State>(graph, memory, stop)) {}

DagTraversal::~DagTraversal() = default;

RangeLabel DagTraversal::ranges(uint32_t component) {
  if (const RangeLabel known = state_->known_labels()(component); !known.empty()) return known;
  std::span<const ComponentRange> label = state_->batch.find(component);
  if (label.empty()) {
    label = state_->traverse({&component, 1});
    state_->batch.note_traversal(state_->sweep->work());
  }
  state_->cache.keep(component, label);
  return label;
}

RangeLabel DagTraversal::ranges(std::span<const uint32_t> components) {
  if (components.empty()) return {};
  return components.size() == 1 ? ranges(components[0]) : RangeLabel(state_->traverse(components));
}

bool DagTraversal::reaches(uint32_t component, uint32_t target) {
  if (target >= component) return target == component;
  State& state = *state_;
  if (!state.search.may_reach(component, target)) return false;
  if (const auto label = state.known_labels()(component); !label.empty()) return label.contains(target);
  const bool found = state.search.reaches(component, target, state.known_labels());
  if (state.search.steps() > State::long_search) {
    uint32_t& slot = state.searched_long[component % state.searched_long.size()];
    if (std::exchange(slot, component) == component) ranges(component);
  }
  return found;
}

}  // namespace asterism
