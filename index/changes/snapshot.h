#pragma once

#include <memory>
#include <vector>

#include "index/changes/changed_statistics.h"
#include "index/changes/late_terms.h"

namespace asterism {

/// A store as it is after some changes. It is immutable, and shares all that it can with the snapshots before it.
class Snapshot final : public Store, private Changes {
 public:
  /// The store as it was built.
  explicit Snapshot(const std::shared_ptr<const Store>& base);
  /// The snapshot after those changes. One thread at a time may do this with the snapshots of one base, and no other
  /// that follows from `before` may be used afterwards.
  Snapshot(const Snapshot& before, const ChangeSet& changes);
  Snapshot(const Snapshot&) = delete;
  Snapshot& operator=(const Snapshot&) = delete;

  const std::shared_ptr<const Store>& shared_base() const { return base_; }
  const storage::Tier& top_tier() const { return *top_; }
  /// Of all snapshots of the base, for the thread that makes the next.
  LateTerms& late_terms() const { return *late_terms_; }

  /// That of the base.
  uint64_t fingerprint() const override { return base_->fingerprint(); }
  IdWidth id_width() const override { return base_->id_width(); }
  uint32_t shard_count() const override { return base_->shard_count(); }
  std::span<const TermId> named_graphs() const override { return graphs_ ? *graphs_ : base_->named_graphs(); }
  Prefixes prefixes() const override { return prefixes_ ? *prefixes_ : base_->prefixes(); }
  const Dictionary& dictionary() const override { return *dictionary_; }
  const Statistics& statistics() const override { return changes() != nullptr ? statistics_ : base_->statistics(); }
  std::optional<TermId> path_index(std::string_view key) const override;
  bool has_shard(ShardId shard) const override { return base_->has_shard(shard); }
  const Shard& shard(ShardId shard) const override;
  bool has_copy(Copy copy, TermId property) const override { return base_->has_copy(copy, property); }
  bool has_replicated_index(TermId property) const override { return base_->has_replicated_index(property); }
  const Changes* changes() const override {
    return top_->below() != nullptr || dictionary_->view().late_count != 0 ? this : nullptr;
  }

 private:
  class ChangedShard;
  using NodeBits = std::vector<uint64_t>;

  const Store& base() const override { return *base_; }
  PropertyChanges to(TermId property) const override;
  const RunsLayer& layers(RunsName name) const override;
  const RunsPieces& pieces(RunsName name) const override;
  const uint64_t* node_bits(IndexedGraph graph) const override;

  Runs merged_runs(RunsName name) const;
  const PropertyRuns& merged_property_runs(ShardId shard, Permutation permutation) const;

  std::shared_ptr<const Store> base_;
  std::shared_ptr<LateTerms> late_terms_;
  std::shared_ptr<const Dictionary> dictionary_;
  storage::Tier::Pointer top_;
  // Null while they are those of the base.
  std::shared_ptr<const std::vector<TermId>> graphs_;
  std::shared_ptr<const Prefixes> prefixes_;
  storage::ChangedStatistics statistics_{*base_, *top_};

  storage::MadeOnce<ShardId, Shard> shards_;
  storage::MadeOnce<RunsName, RunsPieces> pieces_;
  storage::MadeOnce<RunsName, Runs> merged_;
  storage::MadeOnce<RunsName, PropertyRuns> property_runs_;
  storage::MadeOnce<IndexedGraph, NodeBits> nodes_;
};

}  // namespace asterism
