#include "index/kept/extended_store.h"

#include <algorithm>
#include <deque>

#include "index/layout/reach_layout.h"

namespace asterism {
namespace {

const KeptIndex* find_kept(const KeptIndexList& indexes, TermId id) {
  const auto found = std::ranges::find(indexes, id, &KeptIndex::id);
  return found != indexes.end() ? found->get() : nullptr;
}

class ExtendedShard final : public Shard {
 public:
  ExtendedShard(const Store& store, uint32_t number, const KeptIndexList& indexes)
      : store_(store), number_(number), indexes_(indexes) {}

  Runs runs(Permutation permutation) const override { return base().runs(permutation); }
  Runs runs(Permutation permutation, TermId property) const override { return base().runs(permutation, property); }
  Runs runs_with_subjects(TermId property) const override { return base().runs_with_subjects(property); }
  const PropertyRuns& property_runs(Permutation permutation) const override {
    return base().property_runs(permutation);
  }

  PropertyIndex reachability(TermId property, IndexedGraph graph, Direction direction) const override {
    const KeptIndex* kept = find_kept(indexes_, property);
    if (kept == nullptr) return base().reachability(property, graph, direction);
    const bool is_sharded = store_.shard_count() > 1 && number_ != replica_number;
    return storage::open_property_index(kept->shards.at(number_), direction, {.sharded = is_sharded});
  }

 private:
  const Shard& base() const { return store_.shard(ShardId{number_}); }

  const Store& store_;
  uint32_t number_;
  const KeptIndexList& indexes_;
};

class ExtendedStatistics final : public Statistics {
 public:
  ExtendedStatistics(const Store& store, const KeptIndexList& indexes) : store_(store), indexes_(indexes) {}

  uint64_t property_count() const override { return base().property_count(); }
  uint64_t node_count() const override { return base().node_count(); }
  TripleCounts totals() const override { return base().totals(); }
  TripleCounts counts(TermId property) const override { return base().counts(property); }
  std::optional<TermId> sole_graph(TermId property) const override { return base().sole_graph(property); }
  double cardinality(TermId subject, TermId property, TermId object) const override {
    return base().cardinality(subject, property, object);
  }
  std::optional<double> join_size(TermId left, End left_end, TermId right, End right_end) const override {
    return base().join_size(left, left_end, right, right_end);
  }

  /// A kept index has its graphs in its key, and counts as one of all graphs.
  std::optional<ReachFigures> reachability(TermId property, IndexedGraph graph) const override {
    const KeptIndex* kept = find_kept(indexes_, property);
    return kept != nullptr && graph == IndexedGraph::all_graphs ? kept->figures : base().reachability(property, graph);
  }

 private:
  const Statistics& base() const { return store_.statistics(); }

  const Store& store_;
  const KeptIndexList& indexes_;
};

class ExtendedStore final : public Store {
 public:
  ExtendedStore(std::shared_ptr<const Store> base, KeptIndexList indexes)
      : base_(std::move(base)),
        indexes_(std::move(indexes)),
        statistics_(*base_, indexes_),
        replica_(*base_, replica_number, indexes_) {
    for (uint32_t shard = 0; shard < base_->shard_count(); ++shard) shards_.emplace_back(*base_, shard, indexes_);
  }

  const KeptIndexList& indexes() const { return indexes_; }

  uint64_t fingerprint() const override { return base_->fingerprint(); }
  IdWidth id_width() const override { return base_->id_width(); }
  uint32_t shard_count() const override { return base_->shard_count(); }
  std::span<const TermId> named_graphs() const override { return base_->named_graphs(); }
  Prefixes prefixes() const override { return base_->prefixes(); }
  const Dictionary& dictionary() const override { return base_->dictionary(); }
  const Statistics& statistics() const override { return statistics_; }
  const Changes* changes() const override { return base_->changes(); }
  bool has_shard(ShardId shard) const override { return base_->has_shard(shard); }
  const Shard& shard(ShardId shard) const override {
    return shard == replica_shard ? replica_ : shards_.at(static_cast<size_t>(shard));
  }

  bool has_copy(Copy copy, TermId property) const override { return base_->has_copy(copy, property); }

  bool has_replicated_index(TermId property) const override {
    const KeptIndex* kept = find_kept(indexes_, property);
    return kept != nullptr ? kept->is_replicated : base_->has_replicated_index(property);
  }

  std::optional<TermId> path_index(std::string_view key) const override {
    const auto found = std::ranges::find(indexes_, key, &KeptIndex::key);
    return found != indexes_.end() ? (*found)->id : base_->path_index(key);
  }

  bool has_index(ShardId shard, TermId property) const override {
    const KeptIndex* kept = find_kept(indexes_, property);
    if (kept == nullptr) return base_->has_index(shard, property);
    return kept->shards.contains(static_cast<uint32_t>(index_holder(shard, property)));
  }

 private:
  std::shared_ptr<const Store> base_;
  KeptIndexList indexes_;
  ExtendedStatistics statistics_;
  std::deque<ExtendedShard> shards_;
  ExtendedShard replica_;
};

}  // namespace

std::shared_ptr<const Store> with_kept_indexes(std::shared_ptr<const Store> store, KeptIndexList indexes) {
  if (indexes.empty()) return store;
  return std::make_shared<ExtendedStore>(std::move(store), std::move(indexes));
}

std::vector<uint64_t> numbers_of_kept_indexes(const Store& store) {
  std::vector<uint64_t> numbers;
  if (const auto* extended = dynamic_cast<const ExtendedStore*>(&store)) {
    for (const auto& index : extended->indexes()) numbers.push_back(index->number_on_workers);
  }
  return numbers;
}

}  // namespace asterism
