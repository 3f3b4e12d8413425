#include "engine/query/plan_cache.h"

#include <algorithm>

namespace asterism {
namespace {

// These bound the cache's memory, which no query's limit covers.
constexpr size_t most_kept_bitcode = 262144;  ///< For all plans of one shape together.
constexpr size_t most_kept_constants = 4096;
constexpr size_t longest_kept_key = 65536;
constexpr size_t most_variants = 16;

bool is_small(const GeneratedQuery& generated) {
  return generated.bitcode.size() <= most_kept_bitcode && generated.program.constants.size() <= most_kept_constants;
}

}  // namespace

std::shared_ptr<const CompiledPlan> PlanCache::find(const std::string& shape, const Store& store,
                                                    const Arguments& arguments, const Frequencies& frequencies) {
  std::vector<std::pair<double, std::shared_ptr<const CompiledPlan>>> suitable;
  {
    const std::lock_guard lock(mutex_);
    const Variants* variants = shapes_.find(shape);
    if (variants == nullptr) return nullptr;
    for (const auto& variant : *variants) {
      const auto distance = distance_within_reach(variant->frequencies, variant->plan.root->cost, frequencies);
      if (distance) suitable.emplace_back(*distance, variant);
    }
  }
  std::ranges::sort(suitable, {}, [](const auto& entry) { return entry.first; });
  for (const auto& [distance, variant] : suitable) {
    if (std::ranges::all_of(variant->facts, [&](const Fact& fact) { return holds(fact, store, arguments); }))
      return variant;
  }
  return nullptr;
}

void PlanCache::add(std::string shape, std::shared_ptr<const CompiledPlan> compiled) {
  if (shape.size() > longest_kept_key || !is_small(compiled->generated)) return;
  const std::lock_guard lock(mutex_);
  Variants& variants = shapes_.find_or_add(std::move(shape));
  variants.push_back(std::move(compiled));
  size_t bitcode = 0;
  for (const auto& variant : variants) bitcode += variant->generated.bitcode.size();
  while (variants.size() > most_variants || bitcode > most_kept_bitcode) {
    bitcode -= variants.front()->generated.bitcode.size();
    variants.erase(variants.begin());
  }
}

std::shared_ptr<const BoundQuery> PlanCache::find_text(const std::string& key) {
  const std::lock_guard lock(mutex_);
  const auto* found = texts_.find(key);
  return found != nullptr ? *found : nullptr;
}

void PlanCache::add_text(std::string key, std::shared_ptr<const BoundQuery> query) {
  if (key.size() > longest_kept_key || !is_small(query->compiled->generated)) return;
  const std::lock_guard lock(mutex_);
  texts_.find_or_add(std::move(key)) = std::move(query);
}

void PlanCache::clear() {
  const std::lock_guard lock(mutex_);
  shapes_.clear();
  texts_.clear();
}

void PlanCache::forget_texts() {
  const std::lock_guard lock(mutex_);
  texts_.clear();
}

}  // namespace asterism
