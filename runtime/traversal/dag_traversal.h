#pragma once

#include <memory>
#include <span>
#include <vector>

#include "frontend/stop_signal.h"
#include "index/reach_view.h"
#include "runtime/memory.h"

namespace asterism {

/// One thread's answers for what a ReachView's labels do not hold. Asking again about the same components is cheap.
/// A returned label lasts until the next call. Constructing one allocates nothing of the graph's size.
class DagTraversal {
 public:
  DagTraversal(const ReachView& graph, MemoryLease& memory, const StopSignal& stop);
  ~DagTraversal();

  /// The label that the component has or would have.
  RangeLabel ranges(uint32_t component);
  /// The union of several labels, as ascending, disjoint ranges.
  RangeLabel ranges(std::span<const uint32_t> components);
  /// Whether `target` is in the component's label.
  bool reaches(uint32_t component, uint32_t target);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace asterism
