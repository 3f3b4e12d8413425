#include "tests/engine/answers/random_rounds.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <fstream>

#include "frontend/sparql/parser.h"
#include "frontend/sparql/printer.h"

namespace asterism {

uint64_t number_in_environment(const char* name, uint64_t otherwise) {
  const char* const text = std::getenv(name);
  return text != nullptr ? std::stoull(text) : otherwise;
}

/// The moduli are coprime, so that all combinations come up.
Deployment deployment_for(uint64_t seed) {
  constexpr std::array shards{1U, 2U, 1U, 3U, 5U};
  constexpr std::array replications{0.0, 1.5, 0.0, full_replication};
  return {.shards = shards.at(seed % 5),
          .partitioner = seed % 3 == 0 ? Partitioner::metis : Partitioner::hash,
          .workers = seed % 7 < 2 ? 2U : 0U,
          .wide_ids = seed % 11 == 0,
          .engine = {.threads = 3, .verify_code = true, .force_spilling = seed % 17 % 4 == 1},
          .replication = replications.at(seed % 13 % 4)};
}

RandomRound::RandomRound(uint64_t seed, reference::RandomDataset dataset)
    : seed_(seed),
      dataset_(std::move(dataset)),
      deployment_(deployment_for(seed)),
      database_(dataset_.trig, deployment_) {}

bool RandomRound::check(std::span<const reference::RandomQuery> queries, QueryOptions options) const {
  const Query no_prefixes = parse_query("ASK {}");
  const bool shows_plans = number_in_environment("ASTERISM_RANDOM_PLANS", 0) != 0;
  std::string history;
  for (const reference::RandomQuery& query : queries) {
    options.parameters = query.parameters;
    std::optional<std::string> problem;
    try {
      problem = difference(query.answer, database_.answer(query.text, options));
    } catch (const std::exception& error) {
      problem = error.what();
    }
    std::string body = query.text.substr(reference::random_prologue().size());
    for (const auto& [name, term] : query.parameters) body += fmt::format(" ${}={}", name, to_text(term, no_prefixes));
    if (!problem) {
      if (shows_plans) std::cout << body << "\n" << database_.explain(query.text, {}, options);
      history += "after " + body + "\n";
      continue;
    }
    const std::string data_file = fmt::format("{}asterism-{}-{}.trig", testing::TempDir(),
                                              testing::UnitTest::GetInstance()->current_test_info()->name(), seed_);
    std::ofstream(data_file) << dataset_.trig;
    ADD_FAILURE() << "seed " << seed_ << ", " << describe(deployment_, options) << ", data in " << data_file << "\n"
                  << history << body << "\n"
                  << *problem;
    EXPECT_NO_THROW(std::cout << database_.explain(query.text, {}, options));
    return false;
  }
  return true;
}

void run_random_rounds(const RandomTest& test, const std::function<bool(const RandomRound&, uint64_t number)>& check) {
  constexpr uint64_t queries_per_dataset = 10;
  const uint64_t first = number_in_environment("ASTERISM_RANDOM_SEED", 0);
  const uint64_t count = number_in_environment("ASTERISM_RANDOM_QUERIES", test.usual_count);
  unsigned failures = 0;
  for (uint64_t seed = first; seed < first + count / queries_per_dataset && failures < 5; ++seed) {
    const bool named = test.has_named_graphs && seed % 2 == 0;
    const RandomRound round(
        seed, test.make_dataset(seed, named ? reference::Graphs::named_too : reference::Graphs::default_only));
    for (uint64_t number = seed * queries_per_dataset; number < (seed + 1) * queries_per_dataset; ++number) {
      if (!check(round, number)) ++failures;
    }
  }
}

QueryOptions options_for_random_query(uint64_t number) {
  return {.jit = number % 13 == 0 ? JitTier::optimized : JitTier::fast,
          .timeout_seconds = 120,
          .plan = forced_plans()[number % forced_plans().size()]};
}

}  // namespace asterism
