#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "tests/engine/test_database.h"
#include "tests/reference/random/random_query.h"

namespace asterism {

uint64_t number_in_environment(const char* name, uint64_t otherwise);

Deployment deployment_for(uint64_t seed);

/// One random dataset under one deployment.
class RandomRound {
 public:
  RandomRound(uint64_t seed, reference::RandomDataset dataset);

  const reference::RandomDataset& dataset() const { return dataset_; }
  /// Runs the queries one after another, so that each may reuse the plan of an earlier one. Fails the test and returns
  /// false at the first wrong answer. ASTERISM_RANDOM_PLANS=1 prints each plan, to see which operators come up.
  bool check(std::span<const reference::RandomQuery> queries, QueryOptions options) const;

 private:
  uint64_t seed_;
  reference::RandomDataset dataset_;
  Deployment deployment_;
  TestDatabase database_;
};

struct RandomTest {
  uint64_t usual_count = 0;  ///< Of queries, unless ASTERISM_RANDOM_QUERIES says otherwise.
  reference::RandomDataset (*make_dataset)(uint64_t seed, reference::Graphs graphs) = nullptr;
  bool has_named_graphs = true;  ///< In every other dataset.
};

/// Calls `check` with the number of each query, and gives up after a few failures. Each dataset serves ten queries, and
/// ASTERISM_RANDOM_SEED is the seed of the first.
void run_random_rounds(const RandomTest& test, const std::function<bool(const RandomRound&, uint64_t number)>& check);

/// Goes through the tiers and the forced plans.
QueryOptions options_for_random_query(uint64_t number);

}  // namespace asterism
