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

std::shared_ptr<const Store> KeptIndexes::snapshot() const {
  const std::lock_guard lock(mutex_);
  return current_;
}

std::vector<const IndexWish*> KeptIndexes::note_run(const QueryPlan& plan) {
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
    if (std::ranges::find(indexes_, wish.key, &KeptIndex::key) != indexes_.end()) continue;
    Demand& demand = demands_[wish.key];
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

void KeptIndexes::drop_oldest() {
  leases_.erase(indexes_.front()->id);
  indexes_.erase(indexes_.begin());
}

void KeptIndexes::add(KeptIndex index, uint64_t bytes) {
  if (bytes > budget_.limit()) return refuse(index.key);
  const std::lock_guard lock(mutex_);
  while (!indexes_.empty() && (budget_.used() + bytes > budget_.limit() || indexes_.size() == most_kept_indexes))
    drop_oldest();
  try {
    leases_.try_emplace(index.id, budget_, "a reachability index").first->second.grow(bytes);
    demands_.erase(index.key);
    indexes_.push_back(std::make_shared<const KeptIndex>(std::move(index)));
  } catch (const Error&) {
    // The indexes of other databases have the room.
    leases_.erase(index.id);
    demands_[index.key] = {.searched = -searches_after_refusal};
  }
  publish();
}

void KeptIndexes::refuse(const std::string& key) {
  const std::lock_guard lock(mutex_);
  demands_[key] = {.searched = -searches_after_refusal};
}

void KeptIndexes::postpone(const std::string& key) {
  const std::lock_guard lock(mutex_);
  demands_.erase(key);
}

bool KeptIndexes::drop_all() {
  const std::lock_guard lock(mutex_);
  if (indexes_.empty()) return false;
  while (!indexes_.empty()) {
    demands_[indexes_.front()->key] = {.searched = -searches_after_refusal};
    drop_oldest();
  }
  publish();
  return true;
}

}  // namespace asterism
