#include <gtest/gtest.h>

#include "engine/engine.h"
#include "tests/conformance/harness.h"

namespace asterism::conformance {
namespace {

class W3cEngine : public testing::TestWithParam<std::tuple<uint32_t, JitTier>> {
 protected:
  static void check(const Suite& suite, Entailment entailment = Entailment::none) {
    const Engine engine({.verify_code = true});
    // Hashing spreads even a tiny graph over all shards.
    const LoadOptions load{.shards = std::get<0>(GetParam()), .partitioner = Partitioner::hash};
    check_evaluation(suite, [&](const Job& job, ResultSink& sink) {
      engine.open_files(job.files, load)
          .query(job.query, sink, {.base = job.base, .jit = std::get<1>(GetParam()), .entailment = entailment});
    });
  }
};

TEST_P(W3cEngine, Sparql10) { check(sparql10); }
TEST_P(W3cEngine, Sparql11Query) { check(sparql11_query); }
TEST_P(W3cEngine, Sparql11Results) { check(sparql11_results); }
TEST_P(W3cEngine, RdfsEntailment) { check(rdfs_regime, Entailment::rdfs); }

INSTANTIATE_TEST_SUITE_P(ShardsAndTiers, W3cEngine,
                         testing::Combine(testing::Values(1, 3), testing::Values(JitTier::fast, JitTier::optimized)),
                         [](const auto& info) {
                           return std::to_string(std::get<0>(info.param)) +
                                  (std::get<1>(info.param) == JitTier::fast ? "Fast" : "Optimized");
                         });

}  // namespace
}  // namespace asterism::conformance
