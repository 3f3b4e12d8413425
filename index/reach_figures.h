#pragma once

#include <cstdint>

namespace asterism {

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

}  // namespace asterism
