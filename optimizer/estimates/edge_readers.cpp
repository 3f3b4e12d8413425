#include "optimizer/estimates/edge_readers.h"

#include <algorithm>
#include <map>

#include "optimizer/facts/id_search.h"

namespace asterism {
namespace {

class PropertyReader final : public EdgeReader {
 public:
  PropertyReader(const Store& store, TermId property) : store_(store), property_(property) {}

  std::optional<uint64_t> count(KnownEnds ends) override {
    if (!ends.subject && !ends.object) return store_.statistics().counts(property_).triples;
    const Run run = run_of(ends);
    if (!ends.subject || !ends.object) return run.end - run.begin;
    const uint64_t position = run.column.lower_bound(run.begin, run.end, *ends.object);
    return position != run.end && run.column[position] == *ends.object ? 1 : 0;
  }

  Edge at(KnownEnds ends, uint64_t position) override {
    if (!ends.subject && !ends.object) return any_at(position);
    const Run run = run_of(ends);
    const uint64_t other = run.column[run.begin + position];
    return {ends.subject.value_or(other), ends.object.value_or(other)};
  }

 private:
  struct Run {
    PackedArray column;
    uint64_t begin = 0;
    uint64_t end = 0;
  };

  const RunsLayer& layers(ShardId shard, Permutation permutation) {
    const auto [entry, added] = runs_.try_emplace({shard, permutation});
    if (added) entry->second = store_.layers({shard, permutation, property_});
    return entry->second;
  }

  Run run_of(KnownEnds ends) {
    const uint64_t key = ends.subject ? *ends.subject : *ends.object;
    const Runs& all = layers(shard_of(store_, key), ends.subject ? Permutation::pso : Permutation::pos).runs_for(key);
    const std::optional<uint64_t> found = all.directory.find(key);
    if (!found) return {};
    return {all.columns[0], all.offsets[*found], all.offsets[*found + 1]};
  }

  static Edge edge_at(const Runs& runs, uint64_t row) {
    const uint64_t key = runs.offsets.lower_bound(1, runs.directory.key_count, row + 1) - 1;
    return {runs.directory.keys[key], runs.columns[0][row]};
  }

  Edge any_at(uint64_t position) {
    for (uint32_t shard = 0; shard < store_.shard_count(); ++shard) {
      if (!store_.has_changed(property_)) {
        const Runs& all = layers(ShardId{shard}, Permutation::pso).runs;
        if (position < all.row_count()) return edge_at(all, all.offsets[0] + position);
        position -= all.row_count();
        continue;
      }
      const RunsPieces& all = store_.changes()->pieces({ShardId{shard}, Permutation::pso, property_});
      if (position < all.row_count()) {
        const RunsPiece& piece = *std::prev(
            std::ranges::upper_bound(all.pieces, all.pieces + all.count, position, {}, &RunsPiece::rows_before));
        return edge_at(*piece.runs, piece.runs->offsets[piece.first_key] + position - piece.rows_before);
      }
      position -= all.row_count();
    }
    return {};
  }

  const Store& store_;
  TermId property_;
  std::map<std::pair<ShardId, Permutation>, RunsLayer> runs_;
};

/// It does not see the interior of other shards than the source's.
class ClosureReader final : public EdgeReader {
 public:
  ClosureReader(const Store& store, Closure::Index index, bool reflexive)
      : store_(store), index_(index), reflexive_(reflexive) {}

  std::optional<uint64_t> count(KnownEnds ends) override {
    if (!ends.subject && !ends.object) return std::nullopt;
    if (!store_.has_index(shard_of(store_, ends.subject ? *ends.subject : *ends.object), index_.property))
      return std::nullopt;
    const std::optional<Reached> label = label_of(ends);
    const bool tests = ends.subject && ends.object;
    if (!label) return reflexive_ && (!tests || ends.subject == ends.object) ? 1 : 0;
    if (label->ranges.empty()) return std::nullopt;
    if (tests) return covers(*label, *ends.object) ? 1 : 0;
    uint64_t members = 0;
    for (const ComponentRange range : label->ranges) members += label->size_of(range);
    return members;
  }

  Edge at(KnownEnds ends, uint64_t position) override {
    uint64_t other = ends.subject ? *ends.subject : *ends.object;
    const std::optional<Reached> label = label_of(ends);
    for (const ComponentRange range : label ? label->ranges : RangeLabel{}) {
      if (position < label->size_of(range)) {
        other = label->graph.members[label->graph.member_offsets[range.begin] + position];
        break;
      }
      position -= label->size_of(range);
    }
    return {ends.subject.value_or(other), ends.object.value_or(other)};
  }

 private:
  struct Reached {
    const ReachView& graph;
    RangeLabel ranges;
    uint32_t limit;  ///< No range goes past it.

    uint64_t size_of(ComponentRange range) const { return graph.members_in({range.begin, std::min(range.end, limit)}); }
  };

  std::optional<Reached> label_of(KnownEnds ends) {
    const uint64_t source = ends.subject ? *ends.subject : *ends.object;
    const Direction direction = ends.subject ? Direction::forward : Direction::backward;
    const ShardId shard = shard_of(store_, source);
    const auto [entry, added] = graphs_.try_emplace({shard, direction});
    if (added) entry->second = store_.reachability(shard, index_.property, index_.graph, direction).compound;
    const ReachView& graph = entry->second;
    const uint32_t component = graph.component_of(source);
    if (component == no_component) return std::nullopt;
    const bool includes_itself = reflexive_ || (graph.flags[component] & component_is_cyclic) != 0;
    return Reached{graph, graph.label(component), component + (includes_itself ? 1 : 0)};
  }

  static bool covers(const Reached& label, uint64_t target) {
    const uint32_t component = label.graph.component_of(target);
    return component < label.limit && label.ranges.contains(component);
  }

  const Store& store_;
  Closure::Index index_;
  bool reflexive_;
  std::map<std::pair<ShardId, Direction>, ReachView> graphs_;
};

}  // namespace

std::unique_ptr<EdgeReader> read_property(const Store& store, TermId property) {
  return std::make_unique<PropertyReader>(store, property);
}

std::unique_ptr<EdgeReader> read_closure(const Store& store, Closure::Index index, bool reflexive) {
  return std::make_unique<ClosureReader>(store, index, reflexive);
}

}  // namespace asterism
