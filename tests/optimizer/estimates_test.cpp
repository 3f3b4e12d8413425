#include <gtest/gtest.h>

#include "tests/engine/test_database.h"

namespace asterism {
namespace {

constexpr int leaf_count = 20000;
constexpr int hub_count = 5;
constexpr int picked_every = 20;

/// Each leaf is reached from one term, and each hub from all those terms.
std::string leaves_and_hubs() {
  std::string data;
  for (int i = 0; i < leaf_count; ++i) {
    const std::string leaf = ":leaf" + std::to_string(i);
    data += ":user" + std::to_string(i) + " :p :hub0, " + leaf + " . ";
    data += leaf + (i % picked_every == 0 ? " :size 1 ; :picked 1 .\n" : " :size 1 .\n");
  }
  for (int i = 0; i < hub_count; ++i) {
    const std::string hub = ":hub" + std::to_string(i);
    data += hub + " :size 1 .\n";
    if (i + 1 < hub_count) data += hub + " :p :hub" + std::to_string(i + 1) + " .\n";
  }
  return data;
}

double estimated_rows(const TestDatabase& data, std::string_view query) {
  constexpr std::string_view label = "[estimated ";
  const std::string plan = data.explain(query);
  return std::stod(plan.substr(plan.find(label) + label.size()));
}

TEST(Estimates, CountTheHubsOfAClosureOnlyForRowsThatHoldMostOfItsSources) {
  const TestDatabase data(leaves_and_hubs());
  constexpr double all_pairs = leaf_count * (1 + hub_count);
  EXPECT_NEAR(estimated_rows(data, "SELECT * { ?x :p+ ?y . ?y :size ?size }"), all_pairs, all_pairs / 2);
  constexpr double picked = 1.0 * leaf_count / picked_every;
  EXPECT_NEAR(estimated_rows(data, "SELECT * { ?x :p+ ?y . ?y :picked ?mark }"), picked, picked / 2);
}

}  // namespace
}  // namespace asterism
