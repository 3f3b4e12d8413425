#include "engine/job/worker_stores.h"

#include "engine/host/stores.h"
#include "index/kept/extended_store.h"
#include "index/load/staging.h"

namespace asterism::job {
namespace {

std::shared_ptr<const Store> open_wanted_store(const OpenRequest& wanted) {
  const auto is_wanted = [&](const std::filesystem::path& folder) {
    try {
      return Store::open(folder)->fingerprint() == wanted.fingerprint;
    } catch (const Error&) {
      return false;
    }
  };
  const std::filesystem::path folder = wanted.place.folder();
  std::shared_ptr<const Store> store =
      Store::open(is_wanted(folder) ? folder : storage::recover_store(folder, is_wanted));
  if (store->fingerprint() != wanted.fingerprint)
    throw Error(ErrorKind::bad_input, folder.string() + " is another store than the master's");
  return store;
}

}  // namespace

void WorkerStores::open(uint64_t version, const OpenRequest& wanted) {
  const std::shared_ptr<const Store> store = open_wanted_store(wanted);
  require_shards(*store, placement(*store));
  add(version, std::make_shared<Snapshot>(store));
}

void WorkerStores::change(uint64_t version, uint64_t before, const ChangeSet& changes) {
  add(version, std::make_shared<Snapshot>(*at(before), changes));
}

void WorkerStores::add(uint64_t version, std::shared_ptr<const Snapshot> snapshot) {
  const std::lock_guard lock(mutex_);
  versions_[version] = std::move(snapshot);
}

void WorkerStores::close(uint64_t version) {
  const std::lock_guard lock(mutex_);
  versions_.erase(version);
}

std::shared_ptr<const Snapshot> WorkerStores::at(uint64_t version) const {
  const std::lock_guard lock(mutex_);
  return versions_.at(version);
}

BaseAnswers WorkerStores::probe(uint64_t version, const BaseQuestions& questions) const {
  const std::shared_ptr<const Store> base = at(version)->shared_base();
  return probe_base(*base, questions, [here = placement(*base)](uint32_t shard) { return here.is_here(shard); });
}

void WorkerStores::keep_index(uint64_t number, std::shared_ptr<const KeptIndex> index) {
  const std::lock_guard lock(mutex_);
  indexes_[number] = std::move(index);
}

void WorkerStores::drop_index(uint64_t number) {
  const std::lock_guard lock(mutex_);
  indexes_.erase(number);
}

std::shared_ptr<const Store> WorkerStores::with_indexes(uint64_t version, const std::vector<uint64_t>& numbers) const {
  const std::lock_guard lock(mutex_);
  KeptIndexList indexes;
  for (const uint64_t number : numbers) indexes.push_back(indexes_.at(number));
  return with_kept_indexes(versions_.at(version), std::move(indexes));
}

}  // namespace asterism::job
