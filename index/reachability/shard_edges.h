#pragma once

#include <functional>

#include "index/paths/closure_graph.h"
#include "index/reachability/property_index.h"
#include "index/views.h"

namespace asterism {

/// A shard's PSO and POS, of a store that is open or of one that is being built.
struct ShardTriples {
  ShardId shard{};
  uint32_t shard_count = 1;
  const uint8_t* owners = nullptr;  ///< As in DictionaryView.
  uint64_t id_limit = 0;            ///< Above every id.
  std::function<Runs(End keyed_by, TermId property)> of_property;
  std::function<const PropertyRuns&(End keyed_by)> of_all;
};

/// The shard's rows of PSO that each transition matches, in any graph, added up.
uint64_t count_matching_rows(const ClosureGraph& graph, const ShardTriples& triples);

/// Those of the graph's edges that have an end on the shard.
ShardEdges shard_edges(const ClosureGraph& graph, const ShardTriples& triples, const StopSignal& stop);

}  // namespace asterism
