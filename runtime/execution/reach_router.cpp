#include "runtime/execution/reach_router.h"

#include "runtime/rows/owner.h"

namespace asterism {

ReachRouter::ReachRouter(QueryContext& query, Shuffle& shuffle, uint32_t shard, const route::Reach& route)
    : query_(query),
      shuffle_(shuffle),
      shard_(shard),
      route_(route),
      index_(query.store.shard(static_cast<ShardId>(shard))
                 .reachability(route.index.property, route.index.graph, route.index.direction)),
      traversal_(index_.compound, shuffle.memory(), query.stop),
      outgoing_(query.placement.shards) {}

void ReachRouter::find_sets(uint32_t component) {
  if (std::exchange(component_, component) == component) return;
  query_.stop.check();
  for (const uint32_t shard : reached_shards_) {
    outgoing_[shard].sets.clear();
    outgoing_[shard].token = 0;
  }
  reached_shards_.clear();
  for (const ComponentRange range : traversal_.ranges(component)) {
    const uint64_t end = index_.remote_offsets[range.end];
    for (uint64_t i = index_.remote_offsets[range.begin]; i < end; ++i) {
      const RemoteSet set = index_.remote_sets[i];
      if (outgoing_[set.shard].sets.empty()) reached_shards_.push_back(set.shard);
      outgoing_[set.shard].sets.push_back(set.component);
    }
  }
}

void ReachRouter::copy_row(const Value* row, uint32_t to, size_t capacity) {
  const size_t width = shuffle_.channel().width;
  Outgoing& out = outgoing_[to];
  if (out.batch.rows == 0) out.batch.words = Buffer(capacity * width, shuffle_.memory());
  if (out.token == 0) {
    out.batch.sets.push_back(out.sets.size());
    out.token = out.batch.sets.size();
    out.batch.sets.insert(out.batch.sets.end(), out.sets.begin(), out.sets.end());
  }
  Value* const copy = &out.batch.words[out.batch.rows++ * width];
  std::copy_n(row, width, copy);
  copy[route_.sets] = out.token;
  if (out.batch.sets.size() > 4 * batch_words) send(to);
}

void ReachRouter::send(uint32_t to) {
  outgoing_[to].token = 0;
  if (outgoing_[to].batch.rows != 0) shuffle_.route(shard_, to, std::exchange(outgoing_[to].batch, {}));
}

void ReachRouter::route(Batch batch) {
  const ReachView& graph = index_.compound;
  for (size_t i = 0; i < batch.rows; ++i) {
    const Value* row = &batch.words[i * shuffle_.channel().width];
    const uint32_t component = graph.component_of(row[route_.source]);
    if (component == no_component || (graph.flags[component] & component_reaches_out) == 0) continue;
    if (!route_.target) {
      find_sets(component);
      for (const uint32_t to : reached_shards_) copy_row(row, to, batch.rows);
    } else if (const Value target = row[*route_.target]; is_stored(target) && !graph.directory.find(target)) {
      find_sets(component);
      const uint32_t to = owner_of(target, query_.terms, query_.placement.shards);
      if (!outgoing_[to].sets.empty()) copy_row(row, to, batch.rows);
    }
  }
  for (uint32_t to = 0; to < outgoing_.size(); ++to) send(to);
  shuffle_.route(shard_, shard_, std::move(batch));
}

}  // namespace asterism
