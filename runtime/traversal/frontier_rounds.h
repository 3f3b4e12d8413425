#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "runtime/traversal/product_graph.h"
#include "runtime/traversal/sparse_array.h"

namespace asterism::traversal {

/// One shard's side of the rounds that bring the edges of a path search to the shards that have sources.
///
/// In each round a shard explores until it has only other shards' vertices left, and passes those on. When no shard
/// has any, each shares the edges that it explored for the others, which is from the second round on. If that has not
/// happened after `max_rounds`, each shares all its edges that the path could use. Every shard hears the same from
/// every other, so all decide alike.
class FrontierRounds {
 public:
  static constexpr uint32_t max_rounds = 16;
  /// One message for each shard, or nothing when the product graph has all that this shard's sources reach.
  using Messages = std::optional<std::vector<std::string>>;

  FrontierRounds(ProductGraph& graph, uint32_t shard, uint32_t shard_count, MemoryLease& memory,
                 const StopSignal& stop);

  Messages start(std::span<const Vertex> sources);
  /// The product graph reads the last round's messages for as long as this lives.
  Messages advance(std::vector<std::string> messages);

 private:
  /// What the shard's own sources reach without crossing the cut is of no use to others.
  void forget_own_search();
  void visit(const Vertex& vertex);
  Messages explore();
  Messages share(bool everything);

  ProductGraph& graph_;
  uint32_t shard_;
  const StopSignal& stop_;
  Charge sent_;
  Charge received_;
  MemoryLease& memory_;
  std::optional<SparseBits> seen_;
  Vector<Vertex> own_;      ///< In the order of their discovery.
  Vector<Vertex> foreign_;  ///< Found in this round.
  uint64_t explored_ = 0;   ///< Of `own_`.
  std::vector<uint8_t> has_sources_;
  std::vector<std::string> shared_;
  uint32_t rounds_ = 0;
  bool sharing_ = false;
};

}  // namespace asterism::traversal
