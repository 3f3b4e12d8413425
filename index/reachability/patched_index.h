#pragma once

#include <optional>

#include "index/layered_runs.h"
#include "index/reachability/property_index.h"

namespace asterism {

/// One property of a store with one shard: its stored index, and its triples with their changes since.
struct OutdatedIndex {
  ReachView forward;
  ReachView backward;
  ReachFigures figures;
  IndexedGraph graph{};
  RunsLayer by_subject;
  RunsLayer by_object;
};

/// The index of those triples. It copies the labels that are still right, and so is several times quicker to make than
/// a new one. Nothing if the changes affect too much of the graph, or if any component lacks a label.
std::optional<BuiltPropertyIndex> patch_property_index(const OutdatedIndex& outdated, const StopSignal& stop = {},
                                                       const ParallelLoop& in_parallel = {});

}  // namespace asterism
