#pragma once

#include <cstdint>

#include "optimizer/plan_options.h"

namespace asterism {

/// Keeps the search in proportion to what it can save. The planner first finds a plan quickly, and looks for a better
/// one only if running that plan would take longer than the looking.
class Effort {
 public:
  /// The nanoseconds that planning one more variant of a small pattern takes.
  static constexpr double variant = 100000;

  /// On several shards each step has more ways, so the same variants take more plans.
  Effort(PlanOptions::Search search, bool is_distributed)
      : search_(search), thorough_plans_(is_distributed ? 60000 : 25000) {}

  void count(uint64_t plans) { plans_weighed_ += plans; }

  /// Alternatives multiply with the nesting of a query, so their number has a bound however long the query runs.
  bool has_budget() const { return plans_weighed_ < thorough_plans_; }
  bool is_exhausted() const { return plans_weighed_ > 4 * thorough_plans_; }

  /// Both times are in nanoseconds.
  bool pays(double running, double searching = variant) const {
    const bool at_any_price = search_ == PlanOptions::Search::exhaustive || search_ == PlanOptions::Search::eager;
    return has_budget() && (at_any_price || running > searching);
  }

 private:
  PlanOptions::Search search_;
  uint64_t thorough_plans_;
  uint64_t plans_weighed_ = 0;
};

}  // namespace asterism
