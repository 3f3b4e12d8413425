#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/stop_signal.h"
#include "index/reachability/dag/label_budget.h"
#include "index/views.h"

// One property's reachability index on one shard, built in two steps with one exchange between them.
//
// A boundary is an end of a cut edge, and every other vertex is interior. A shard's compound graph has as members
// its own vertices and all shards' boundaries, and reachability among them is exact. Only the interior of another
// shard needs a message: the source's shard names the equivalence sets that it reaches there, and their owner
// finishes in its interior graph.
namespace asterism {

struct Edge {
  uint64_t from = 0;
  uint64_t to = 0;
};

/// What a shard knows of one property.
struct ShardEdges {
  ShardId shard{};
  uint32_t shard_count = 1;
  IdWidth width = IdWidth::narrow;
  const uint8_t* owners = nullptr;  ///< As in DictionaryView.
  std::vector<Edge> edges;          ///< Each edge with an end on this shard, once, in any order.
};

/// The shard's boundary graph, which every other shard needs. Its size is at most linear in the shard's edges.
std::string summarize_boundary(const ShardEdges& local, const StopSignal& stop = {});

/// Sizes of one direction of the index. Those of several shards add up.
struct DirectionFigures {
  uint64_t sets = 0;  ///< This shard's equivalence sets.
  uint64_t components = 0;
  uint64_t dag_edges = 0;
  uint64_t ranges = 0;
  uint64_t unlabelled = 0;   ///< Components that are answered by traversal.
  uint64_t sources = 0;      ///< This shard's vertices with an edge in this direction.
  double pairs = 0;          ///< Pairs of `p+` from those sources, estimated from a sample.
  double source_ranges = 0;  ///< Ranges that a walk from each of those sources visits, estimated likewise.
};

struct ReachFigures {
  uint64_t vertices = 0;  ///< That this shard owns.
  uint64_t cyclic_vertices = 0;
  uint64_t cut_edges = 0;  ///< That leave this shard.
  uint64_t in_boundaries = 0;
  uint64_t out_boundaries = 0;
  uint64_t compound_vertices = 0;
  uint64_t compound_edges = 0;
  uint64_t bytes = 0;
  DirectionFigures forward;
  DirectionFigures backward;
};

ReachFigures& operator+=(ReachFigures& sum, const ReachFigures& figures);

struct BuiltPropertyIndex {
  std::string bytes;  ///< What the store keeps, at an offset that is a multiple of 8.
  ReachFigures figures;
};

/// `summaries` has every shard's, in order. With one shard it may be empty.
BuiltPropertyIndex build_property_index(const ShardEdges& local, std::span<const std::string_view> summaries,
                                        LabelBudget budget = {}, const StopSignal& stop = {});

/// An equivalence set of another shard: a component of that shard's interior graph.
struct RemoteSet {
  uint32_t shard = 0;
  uint32_t component = 0;
};

/// One direction of the index, over bytes that something else owns. A view in which every component has a label has
/// null `edge_offsets`.
struct PropertyIndex {
  ReachView compound;
  /// The remote sets in each component of the compound graph, laid out like its members. Null with one shard.
  const uint32_t* remote_offsets = nullptr;
  const RemoteSet* remote_sets = nullptr;
  /// This shard's equivalence sets and interior vertices, with the edges among them. Empty with one shard.
  ReachView interior;
};

/// Takes constant time. Throws if the arrays do not fit in `bytes`.
PropertyIndex open_property_index(std::string_view bytes, Direction direction, IdWidth width);

}  // namespace asterism
