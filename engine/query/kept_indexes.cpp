#include "engine/query/kept_indexes.h"

#include <algorithm>

namespace asterism {
namespace {

/// Building takes about as long as searching this share of the edges, as it uses all threads and plain arrays.
constexpr double building_cost = 0.5;
constexpr double searches_after_refusal = 100;
constexpr size_t most_kept_indexes = 64;

}  // namespace

bool KeptIndexes::has(const std::string& key, const Store& snapshot) const {
  return std::ranges::any_of(held_, [&](const Held& held) { return held.index->key == key && held.serves(snapshot); });
}

std::shared_ptr<const Store> KeptIndexes::added_to(const std::shared_ptr<const Store>& snapshot) {
  const std::lock_guard lock(mutex_);
  if (held_.empty()) return snapshot;
  if (!last_extended_ || last_snapshot_ != snapshot.get()) {
    KeptIndexList current;
    for (const Held& held : held_) {
      if (held.serves(*snapshot)) current.push_back(held.index);
    }
    last_extended_ = with_kept_indexes(snapshot, std::move(current));
    last_snapshot_ = snapshot.get();
  }
  return last_extended_;
}

std::vector<const IndexWish*> KeptIndexes::note_run(const QueryPlan& plan, const Store& snapshot) {
  if (plan.path_indexes.empty() && plan.wishes.empty()) return {};
  const std::lock_guard lock(mutex_);
  for (const TermId id : plan.path_indexes) {
    const auto used = std::ranges::find(held_, id, [](const Held& held) { return held.index->id; });
    if (used != held_.end()) held_.splice(held_.end(), held_, used);
  }
  if (demands_.size() > most_noted_keys)
    std::erase_if(demands_, [](const auto& entry) { return !entry.second.is_being_built; });
  std::vector<const IndexWish*> due;
  for (const IndexWish& wish : plan.wishes) {
    if (has(wish.key, snapshot)) continue;
    Demand& demand = demands_[wish.key];
    std::vector<uint64_t> versions = versions_of_edges(wish.graph, snapshot);
    if (versions != demand.versions) {
      demand.versions = std::move(versions);
      demand.searched = std::min(0.0, demand.searched);
    }
    demand.searched += wish.searched_share;
    if (demand.searched >= building_cost && !std::exchange(demand.is_being_built, true)) due.push_back(&wish);
  }
  return due;
}

void KeptIndexes::note_searched(const QueryPlan& plan, uint64_t terms) {
  if (plan.wishes.empty()) return;
  const double each = static_cast<double>(terms) / static_cast<double>(plan.wishes.size());
  const std::lock_guard lock(mutex_);
  for (const IndexWish& wish : plan.wishes) {
    if (const auto demand = demands_.find(wish.key); demand != demands_.end())
      demand->second.searched += std::max(0.0, std::min(1.0, each / wish.vertices) - wish.searched_share);
  }
}

TermId KeptIndexes::id_for(const std::string& key, bool is_replicated) {
  const std::lock_guard lock(mutex_);
  TermId& id = ids_.find_or_add(key + (is_replicated ? 'r' : 'p'));
  if (id == TermId::none) id = TermId{first_kept_path + ++given_ids_};
  return id;
}

bool KeptIndexes::is_missing(const IndexedClosure& closure, const Store& snapshot) {
  if (has_stored_index(closure.graph, snapshot)) return false;
  const std::lock_guard lock(mutex_);
  if (has(closure.key, snapshot)) return false;
  const auto found = demands_.find(closure.key);
  if (found == demands_.end()) return true;
  const Demand& demand = found->second;
  return demand.searched >= 0 &&
         !(demand.is_being_built && demand.versions == versions_of_edges(closure.graph, snapshot));
}

void KeptIndexes::drop(HeldList::iterator held, HeldList& dropped) {
  held->memory.reset();
  dropped.splice(dropped.end(), held_, held);
  last_extended_.reset();
}

void KeptIndexes::hold_off(const std::string& key) { demands_[key] = {.searched = -searches_after_refusal}; }

void KeptIndexes::add(KeptIndex index, const ClosureGraph& graph, const Store& snapshot, uint64_t bytes) {
  if (bytes > budget_.limit()) return refuse(index.key);
  HeldList dropped;
  const std::lock_guard lock(mutex_);
  demands_.erase(index.key);
  // A query and the relabeller may both have built it.
  if (has(index.key, snapshot)) return;
  while (!held_.empty() && (budget_.used() + bytes > budget_.limit() || held_.size() == most_kept_indexes)) {
    const auto older = std::ranges::find_if(held_, [&](const Held& held) { return held.index->key == index.key; });
    drop(older != held_.end() ? older : held_.begin(), dropped);
  }
  auto memory = std::make_unique<MemoryLease>(budget_, "a reachability index");
  try {
    memory->grow(bytes);
  } catch (const Error&) {
    // The indexes of other databases have the room.
    return hold_off(index.key);
  }
  held_.push_back({std::make_shared<const KeptIndex>(std::move(index)), std::move(memory), graph,
                   versions_of_edges(graph, snapshot), snapshot.changes_to(TermId::none).version});
  last_extended_.reset();
}

void KeptIndexes::drop_outdated(const std::string& key, const Store& snapshot) {
  const uint64_t store_version = snapshot.changes_to(TermId::none).version;
  HeldList dropped;
  const std::lock_guard lock(mutex_);
  for (auto next = held_.begin(); next != held_.end();) {
    const auto held = next++;
    if (held->index->key == key && held->store_version < store_version && !held->serves(snapshot)) drop(held, dropped);
  }
}

void KeptIndexes::refuse(const std::string& key) {
  const std::lock_guard lock(mutex_);
  hold_off(key);
}

void KeptIndexes::postpone(const std::string& key) {
  const std::lock_guard lock(mutex_);
  demands_.erase(key);
}

bool KeptIndexes::drop_all() {
  HeldList dropped;
  const std::lock_guard lock(mutex_);
  while (!held_.empty()) {
    hold_off(held_.front().index->key);
    drop(held_.begin(), dropped);
  }
  return !dropped.empty();
}

}  // namespace asterism
