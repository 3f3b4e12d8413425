#pragma once

#include <cstdint>

namespace asterism {

/// Choices that tests and benchmarks take away from the optimizer. None changes an answer, and each holds only where
/// a plan with it exists.
struct PlanOptions {
  enum class Join : uint8_t { any, merge, hash };
  enum class Reach : uint8_t { any, forward, backward, test, match, search };
  /// `eager` takes each rewrite and special operator that is valid, whatever it costs.
  enum class Search : uint8_t { automatic, greedy, exhaustive, eager };

  Join join = Join::any;
  Reach reach = Reach::any;  ///< `search` uses and builds no index, and gathers its sources.
  Search search = Search::automatic;
};

}  // namespace asterism
