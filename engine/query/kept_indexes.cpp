#include "engine/query/kept_indexes.h"

#include <algorithm>

namespace asterism {
namespace {

/// Building takes about as long as searching this share of the edges, as it uses all threads and plain arrays.
constexpr double building_cost = 0.5;
constexpr double searches_after_refusal = 100;
constexpr size_t most_kept_indexes = 64;
constexpr size_t most_noted_demands = 1024;

}  // namespace

bool KeptIndexes::serves(const KeptIndex& index, const Store& snapshot) const {
  const Held& held = held_.at(index.id);
  return held.versions == versions_of_edges(held.graph, snapshot);
}

std::shared_ptr<const Store> KeptIndexes::added_to(const std::shared_ptr<const Store>& snapshot) {
  const std::lock_guard lock(mutex_);
  if (indexes_.empty()) return snapshot;
  if (!last_extended_ || last_snapshot_ != snapshot.get()) {
    KeptIndexList current = indexes_;
    std::erase_if(current, [&](const auto& index) { return !serves(*index, *snapshot); });
    last_extended_ = with_kept_indexes(snapshot, std::move(current));
    last_snapshot_ = snapshot.get();
  }
  return last_extended_;
}

std::vector<const IndexWish*> KeptIndexes::note_run(const QueryPlan& plan, const Store& snapshot) {
  if (plan.path_indexes.empty() && plan.wishes.empty()) return {};
  const std::lock_guard lock(mutex_);
  for (const TermId id : plan.path_indexes) {
    const auto used = std::ranges::find(indexes_, id, &KeptIndex::id);
    if (used != indexes_.end()) std::rotate(used, used + 1, indexes_.end());
  }
  if (demands_.size() > most_noted_demands)
    std::erase_if(demands_, [](const auto& entry) { return !entry.second.is_being_built; });
  std::vector<const IndexWish*> due;
  for (const IndexWish& wish : plan.wishes) {
    const auto kept = std::ranges::find(indexes_, wish.key, &KeptIndex::key);
    if (kept != indexes_.end() && serves(**kept, snapshot)) continue;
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

void KeptIndexes::drop(KeptIndexList::iterator index) {
  held_.erase((*index)->id);
  indexes_.erase(index);
  last_extended_.reset();
}

void KeptIndexes::hold_off(const std::string& key) { demands_[key] = {.searched = -searches_after_refusal}; }

void KeptIndexes::add(KeptIndex index, const ClosureGraph& graph, const Store& snapshot, uint64_t bytes) {
  if (bytes > budget_.limit()) return refuse(index.key);
  const std::lock_guard lock(mutex_);
  if (const auto older = std::ranges::find(indexes_, index.key, &KeptIndex::key); older != indexes_.end()) drop(older);
  while (!indexes_.empty() && (budget_.used() + bytes > budget_.limit() || indexes_.size() == most_kept_indexes))
    drop(indexes_.begin());
  try {
    held_.try_emplace(index.id, budget_, graph, snapshot).first->second.memory.grow(bytes);
    demands_.erase(index.key);
    indexes_.push_back(std::make_shared<const KeptIndex>(std::move(index)));
    last_extended_.reset();
  } catch (const Error&) {
    // The indexes of other databases have the room.
    held_.erase(index.id);
    hold_off(index.key);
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
  const std::lock_guard lock(mutex_);
  if (indexes_.empty()) return false;
  while (!indexes_.empty()) {
    hold_off(indexes_.front()->key);
    drop(indexes_.begin());
  }
  return true;
}

}  // namespace asterism
