#pragma once

#include <map>
#include <memory>
#include <mutex>

#include "engine/job/messages.h"
#include "index/changes/base_probe.h"
#include "index/changes/snapshot.h"
#include "runtime/execution/placement.h"

namespace asterism::job {

/// The versions of stores and the kept indexes that a worker holds for its master, each by the number of the request
/// that made it. Safe to use from many threads.
class WorkerStores {
 public:
  WorkerStores(uint32_t workers, uint32_t rank) : workers_(workers), rank_(rank) {}

  Placement placement(const Store& store) const { return {store.shard_count(), workers_, rank_}; }

  /// Throws unless this disk has the master's store, with this rank's shards.
  void open(uint64_t version, const OpenRequest& wanted);
  void change(uint64_t version, uint64_t before, const ChangeSet& changes);
  void close(uint64_t version);
  std::shared_ptr<const Snapshot> at(uint64_t version) const;
  BaseAnswers probe(uint64_t version, const BaseQuestions& questions) const;

  void keep_index(uint64_t number, std::shared_ptr<const KeptIndex> index);
  void drop_index(uint64_t number);
  std::shared_ptr<const Store> with_indexes(uint64_t version, const std::vector<uint64_t>& numbers) const;

 private:
  void add(uint64_t version, std::shared_ptr<const Snapshot> snapshot);

  uint32_t workers_;
  uint32_t rank_;
  mutable std::mutex mutex_;
  std::map<uint64_t, std::shared_ptr<const Snapshot>> versions_;
  std::map<uint64_t, std::shared_ptr<const KeptIndex>> indexes_;
};

}  // namespace asterism::job
