#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/parallel_loop.h"
#include "frontend/stop_signal.h"
#include "index/reach_figures.h"
#include "index/reach_view.h"
#include "index/reachability/dag/label_budget.h"

// One property's reachability index on one shard, built in two steps with one exchange between them.
//
// A boundary is the head of a cut edge, and every other vertex is interior. So the many leaves that point to a hub on
// another shard stay interior. A shard's compound graph has as members its own vertices and all boundaries, and
// reachability among them is exact. Only the interior of another shard needs a message: the source's shard names the
// equivalence sets that it reaches there, and their owner finishes in its interior graph.
namespace asterism {

/// What a shard knows of one property, or of the step of a compound path.
struct ShardEdges {
  ShardId shard{};
  uint32_t shard_count = 1;
  const uint8_t* owners = nullptr;  ///< As in DictionaryView.
  std::vector<Edge> edges;          ///< Each edge with an end on this shard, in any order. Repeats do no harm.
  /// The vertex `id + n * id_limit` is a place inside a compound path. It has the term's owner, and is no member.
  uint64_t id_limit = UINT64_MAX;
};

/// The shard's boundary graph, which every other shard needs. Its size is at most linear in the shard's edges.
std::string summarize_boundary(const ShardEdges& local, const StopSignal& stop = {});

struct BuiltPropertyIndex {
  std::string bytes;  ///< As index/layout/reach_layout.h has them.
  ReachFigures figures;
};

/// `summaries` has every shard's, in order. With one shard it may be empty.
BuiltPropertyIndex build_property_index(const ShardEdges& local, std::span<const std::string_view> summaries,
                                        LabelBudget budget = {}, const StopSignal& stop = {},
                                        const ParallelLoop& in_parallel = {});

}  // namespace asterism
