#include "optimizer/facts/array_shapes.h"

#include "optimizer/facts/id_search.h"

namespace asterism {
namespace {

/// Narrows shapes to what one more shard's arrays share with those before.
struct ShapeMerge {
  bool is_first = true;

  void add(KnownShape& known, const PackedArray& array) const {
    const ArrayShape own{static_cast<uint8_t>(array.bits), array.base != 0, array.slope != 0};
    if (is_first) {
      known = own;
    } else if (known && known->bits == own.bits && known->has_slope == own.has_slope) {
      known->has_base |= own.has_base;
    } else {
      known.reset();
    }
  }

  void add(DirectoryShape& known, const KeyDirectory& directory) const {
    known.is_flat = (is_first || known.is_flat) && directory.top_shift == 0;
    add(known.keys, directory.keys);
  }
};

}  // namespace

RunsShape shape_of_runs(const Store& store, Permutation permutation, TermId property, Copy copy) {
  const bool is_whole = copy == Copy::replicated;
  if (!is_whole && !has_all_shards(store)) return {};
  // The shards merge their copies side by side when they run, which the master would do one after the other.
  if (store.shard_count() > 1 && store.has_changed(property)) return {};
  RunsShape shape;
  ShapeMerge merge;
  for (uint32_t shard = 0; shard < (is_whole ? 1 : store.shard_count()); ++shard) {
    const Runs runs = store.runs(ShardId{shard}, permutation, property, copy);
    // Of runs without keys only the first offset is read, and taken from itself. So any shape serves.
    if (runs.directory.key_count == 0) continue;
    merge.add(shape.directory, runs.directory);
    merge.add(shape.offsets, runs.offsets);
    merge.add(shape.order, runs.order);
    merge.add(shape.properties, runs.properties);
    for (size_t column = 0; column < runs.columns.size(); ++column)
      merge.add(shape.columns[column], runs.columns[column]);
    merge.is_first = false;
  }
  return shape;
}

WalkShape shape_of_walk(const Store& store, TermId property, IndexedGraph graph, Direction direction) {
  WalkShape shape;
  ShapeMerge merge;
  for (uint32_t shard = 0; shard < store.shard_count(); ++shard) {
    if (!store.has_index(ShardId{shard}, property)) return {};
    const ReachView view = store.reachability(ShardId{shard}, property, graph, direction).compound;
    merge.add(shape.directory, view.directory);
    merge.add(shape.components, view.components);
    merge.add(shape.flags, view.flags);
    merge.add(shape.label_offsets, view.label_offsets);
    merge.add(shape.labels, view.labels);
    merge.add(shape.member_offsets, view.member_offsets);
    merge.add(shape.members, view.members);
    merge.is_first = false;
  }
  return shape;
}

}  // namespace asterism
