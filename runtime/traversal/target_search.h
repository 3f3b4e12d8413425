#pragma once

#include <algorithm>
#include <cstdint>

#include "index/reachability/dag/range_labels.h"
#include "index/reachability/dag/shortcuts.h"
#include "runtime/traversal/leased_containers.h"

namespace asterism::traversal {

/// A depth-first search for one target that leaves out every component below it, and each whose signature rules it out.
/// What it learns of the components on its way holds until the target changes, so many sources with one target cost one
/// traversal.
class TargetSearch {
 public:
  TargetSearch(const ReachView& graph, MemoryLease& memory, const StopSignal& stop)
      : graph_(graph), stop_(stop), verdicts_(memory), path_(memory) {}

  /// The edges that the last call followed.
  uint64_t steps() const { return steps_; }

  /// False only if it does not.
  bool may_reach(uint32_t source, uint32_t target) const {
    return graph_.signatures == nullptr || graph_.signatures[source].may_reach(graph_.signatures[target]);
  }

  template <class LabelOf>
  bool reaches(uint32_t source, uint32_t target, const LabelOf& label_of) {
    aim_at(target);
    steps_ = 0;
    path_.clear();
    bool found = enter(source, label_of);
    while (!found && !path_.empty()) {
      stop_.check();
      if (Frame& frame = path_.back(); frame.next != frame.end) {
        ++steps_;
        found = enter(*frame.next++, label_of);
      } else {
        verdicts_[frame.component] = misses_;
        path_.pop_back();
      }
    }
    for (const Frame& frame : path_) verdicts_[frame.component] = misses_ + 1;
    return found;
  }

 private:
  struct Frame {
    const uint32_t* next;
    const uint32_t* end;
    uint32_t component;
  };

  void aim_at(uint32_t target) {
    if (target == target_) return;
    if (verdicts_.empty() || misses_ >= UINT16_MAX - 2) {
      verdicts_.assign(graph_.component_count, 0);
      misses_ = 0;
    }
    misses_ += 2;
    target_ = target;
  }

  /// Returns whether the component plainly reaches the target, and puts it on the path if that is still open.
  template <class LabelOf>
  bool enter(uint32_t component, const LabelOf& label_of) {
    if (!may_reach(component, target_)) return false;
    if (verdicts_[component] >= misses_) return verdicts_[component] != misses_;
    if (const auto label = label_of(component); !label.empty()) return label.contains(target_);
    const TraversalStep step = traversal_step(graph_, component);
    if (step.begin <= target_) return true;
    // The successor just above the target is the likeliest to have it in its subtree.
    const uint32_t* const end = step.next.data() + step.next.size();
    path_.push_back({std::lower_bound(step.next.data(), end, target_), end, component});
    return false;
  }

  ReachView graph_;
  const StopSignal& stop_;
  Vector<uint16_t> verdicts_;  ///< `misses_`, one more for a component that reaches the target, or less if unknown.
  Vector<Frame> path_;
  uint16_t misses_ = 0;
  uint32_t target_ = no_component;
  uint64_t steps_ = 0;
};

}  // namespace asterism::traversal
