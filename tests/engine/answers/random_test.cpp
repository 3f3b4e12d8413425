#include <gtest/gtest.h>

#include <cstdlib>

#include "tests/engine/test_database.h"
#include "tests/reference/random/random_query.h"

namespace asterism {
namespace {

constexpr uint64_t queries_per_dataset = 10;

uint64_t number_in_environment(const char* name, uint64_t otherwise) {
  const char* const text = std::getenv(name);
  return text != nullptr ? std::stoull(text) : otherwise;
}

/// The moduli are coprime, so that all combinations come up.
Deployment deployment_for(uint64_t seed) {
  constexpr std::array shards{1U, 2U, 1U, 3U, 5U};
  return {shards.at(seed % 5), seed % 3 == 0 ? Partitioner::metis : Partitioner::hash, seed % 7 < 2 ? 2U : 0U,
          seed % 11 == 0};
}

void compare_random_queries(reference::Language language, uint64_t usual_count) {
  const uint64_t first = number_in_environment("ASTERISM_RANDOM_SEED", 0);
  const uint64_t count = number_in_environment("ASTERISM_RANDOM_QUERIES", usual_count);
  unsigned failures = 0;
  for (uint64_t seed = first; seed < first + count / queries_per_dataset && failures < 5; ++seed) {
    const bool named = language == reference::Language::whole && seed % 2 == 0;
    const auto dataset = random_dataset(seed, named ? reference::Graphs::named_too : reference::Graphs::default_only);
    const Deployment deployment = deployment_for(seed);
    const TestDatabase database(dataset.trig, deployment);
    for (uint64_t number = seed * queries_per_dataset; number < (seed + 1) * queries_per_dataset; ++number) {
      const reference::RandomQuery query = random_query(number, language, dataset);
      const QueryOptions options{.jit = number % 13 == 0 ? JitTier::optimized : JitTier::fast,
                                 .timeout_seconds = 120,
                                 .plan = forced_plans()[number % forced_plans().size()]};
      std::optional<std::string> problem;
      try {
        problem = difference(query.answer, database.answer(query.text, options));
      } catch (const std::exception& error) {
        problem = error.what();
      }
      if (!problem) continue;
      ++failures;
      ADD_FAILURE() << "seed " << seed << ", " << describe(deployment, options) << "\n"
                    << query.text << "\n"
                    << *problem;
      EXPECT_NO_THROW(std::cout << database.explain(query.text, {}, options));
    }
  }
}

TEST(RandomQueries, OfThePapersClassAgreeWithTheNaiveEvaluator) {
  compare_random_queries(reference::Language::paper, 600);
}
TEST(RandomQueries, OfTheWholeLanguageAgreeWithTheNaiveEvaluator) {
  compare_random_queries(reference::Language::whole, 1200);
}

}  // namespace
}  // namespace asterism
