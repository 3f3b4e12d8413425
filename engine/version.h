#pragma once

#include <memory>

#include "engine/query/closures_in_use.h"
#include "engine/query/kept_indexes.h"
#include "engine/query/known_schemas.h"
#include "engine/query/plan_cache.h"
#include "engine/state.h"
#include "index/changes/base_probe.h"
#include "index/changes/snapshot.h"
#include "index/store/mapped_store.h"

namespace asterism {

/// A store as one load or compaction has built it, with what its versions share. Ids mean nothing outside it.
struct Edition {
  Edition(std::shared_ptr<Engine::State> owner, std::shared_ptr<const storage::MappedStore> built)
      : engine(std::move(owner)), base(std::move(built)), indexes(engine->resources.kept_indexes) {}

  std::shared_ptr<Engine::State> engine;
  std::shared_ptr<const storage::MappedStore> base;
  KeptIndexes indexes;
  ClosuresInUse closures;
  PlanCache plans;
  uint64_t late_terms_in_plans = 0;  ///< The most that a version with plans there has. Only the writer uses it.
};

/// A snapshot that every rank has, for as long as this lives. Safe to use from many threads.
class Version {
 public:
  using Pointer = std::shared_ptr<const Version>;

  /// The store as it was built. Throws unless each rank finds it, with its shards.
  Version(std::shared_ptr<Engine::State> engine, const job::Place& place,
          std::shared_ptr<const storage::MappedStore> base);
  /// One thread at a time may do this with the versions of one edition.
  Version(const Version& before, const ChangeSet& changes);

  Edition& edition() const { return *edition_; }
  Engine::State& engine() const { return *edition_->engine; }
  const Snapshot& snapshot() const { return *snapshot_; }
  /// The same, with the kept indexes that are right for it.
  std::shared_ptr<const Store> with_indexes() const { return edition_->indexes.added_to(snapshot_); }
  /// By which the workers know it.
  uint64_t number() const { return on_workers_.number; }
  Placement placement() const { return {snapshot_->shard_count(), engine().workers()}; }

  KnownSchemas& schemas() const { return schemas_; }

  BaseAnswers probe(const BaseQuestions& questions) const;

 private:
  /// Lets the workers forget the version, also if its constructor fails.
  struct OnWorkers {
    OnWorkers() = default;
    OnWorkers(const OnWorkers&) = delete;
    OnWorkers& operator=(const OnWorkers&) = delete;
    ~OnWorkers() {
      if (master != nullptr) master->tell_all({job::Kind::close, number});
    }

    const job::Master* master = nullptr;
    uint64_t number = 0;
  };

  void make_on_workers(job::Kind kind, const std::string& payload);

  std::shared_ptr<Edition> edition_;
  std::shared_ptr<const Snapshot> snapshot_;
  OnWorkers on_workers_;
  mutable KnownSchemas schemas_;
};

}  // namespace asterism
