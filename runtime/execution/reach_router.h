#pragma once

#include <vector>

#include "runtime/execution/shuffle.h"
#include "runtime/traversal/dag_traversal.h"

namespace asterism {

/// One thread's side of a DRJ's round, as route::Reach describes it.
class ReachRouter {
 public:
  ReachRouter(QueryContext& query, Shuffle& shuffle, uint32_t shard, const route::Reach& route);

  /// Sends the copies, and then the batch itself.
  void route(Batch batch);

 private:
  struct Outgoing {
    std::vector<uint32_t> sets;  ///< Those that the current source reaches on this shard.
    uint64_t token = 0;          ///< Where they are in the batch, once they are.
    Batch batch;
  };

  void find_sets(uint32_t component);
  void copy_row(const Value* row, uint32_t to, size_t capacity);
  void send(uint32_t to);

  QueryContext& query_;
  Shuffle& shuffle_;
  const uint32_t shard_;
  const route::Reach& route_;
  const PropertyIndex index_;
  DagTraversal traversal_;
  uint32_t component_ = no_component;
  std::vector<Outgoing> outgoing_;
  std::vector<uint32_t> reached_shards_;
};

}  // namespace asterism
