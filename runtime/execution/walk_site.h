#pragma once

#include <span>

#include "runtime/program/code_views.h"
#include "runtime/traversal/dag_traversal.h"

namespace asterism {

/// One thread's access to a reachability index, with the traversals that stand in for missing labels.
struct WalkSite : WalkView {
  WalkSite(const PropertyIndex& walked, MemoryLease& memory, const StopSignal& stop)
      : WalkView{walked}, compound(index.compound, memory, stop), interior(index.interior, memory, stop) {}

  const ComponentRange* found(std::span<const ComponentRange> ranges) {
    found_count = ranges.size();
    return ranges.data();
  }

  DagTraversal compound;
  DagTraversal interior;
};

}  // namespace asterism
