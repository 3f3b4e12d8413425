#pragma once

#include <span>

#include "runtime/program/code_views.h"
#include "runtime/traversal/dag_traversal.h"

namespace asterism {

/// One thread's access to a reachability index, with the traversals that stand in for missing labels.
struct WalkSite : WalkView {
  WalkSite(const PropertyIndex& walked, MemoryLease& memory, const StopSignal& stop)
      : WalkView{walked}, compound(index.compound, memory, stop), interior(index.interior, memory, stop) {}

  const uint8_t* found(RangeLabel ranges) {
    found_count = ranges.size();
    found_bound_bytes = ranges.bound_bytes();
    return ranges.data();
  }

  DagTraversal compound;
  DagTraversal interior;
};

}  // namespace asterism
