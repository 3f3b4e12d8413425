#include <map>

#include <gtest/gtest.h>

#include "tests/index/load/expected_statistics.h"

namespace asterism::store_tests {
namespace {

TEST(Statistics, CountsKeysPairsAndJoinsMatchBruteForce) {
  for (const uint32_t shards : {1, 2, 3}) {
    SCOPED_TRACE(shards);
    const TermQuads given = random_quads(shards, 2500, shards - 1);
    const BuiltStore built(given, quick_options(shards, shards == 2 ? Partitioner::hash : Partitioner::metis));
    const Statistics& statistics = built.store->statistics();
    const std::set<IdQuad> quads = built.ids(given);
    EXPECT_EQ(statistics.property_count(), 5);
    expect_property(built, quads, 0);
    for (uint64_t left = 0; left < 5; ++left) {
      expect_property(built, quads, built.id(property(left)));
      for (uint64_t right = 0; right < 5; ++right) {
        expect_joins(statistics, quads, built.id(property(left)), built.id(property(right)));
      }
    }
    std::map<std::pair<TermId, TermId>, uint64_t> pairs;
    for (const IdQuad& quad : quads) ++pairs[{TermId{quad[0]}, TermId{quad[2]}}];
    expect_estimates(pairs, [&](const auto& ends) { return statistics.cardinality(ends.first, {}, ends.second); });
    const TermId no_property{built.id(node(0))};
    EXPECT_EQ(statistics.counts(no_property).triples, 0);
    EXPECT_EQ(statistics.cardinality({}, no_property, {}), 0);
  }
}

TEST(Statistics, JoinSizesAreKnownForTheMostFrequentProperties) {
  TermQuads quads;
  for (uint64_t number = 0; number < 70; ++number) {
    for (uint64_t object = 0; object <= number; ++object) quads.push_back({node(1000), property(number), node(object)});
  }
  const BuiltStore built(quads, quick_options(2));
  const auto star = [&](uint64_t left, uint64_t right) {
    return built.store->statistics().join_size(TermId{built.id(property(left))}, End::subject,
                                               TermId{built.id(property(right))}, End::subject);
  };
  EXPECT_EQ(star(6, 69), 7 * 70);
  EXPECT_EQ(star(5, 69), std::nullopt);
}

TEST(Statistics, ReachFiguresAddUpOverShards) {
  TermQuads chain;
  for (uint64_t number = 0; number < 100; ++number) chain.push_back({node(number), property(0), node(number + 1)});
  for (const uint32_t shards : {1, 3}) {
    const BuiltStore built(chain, quick_options(shards));
    const Statistics& statistics = built.store->statistics();
    const ReachFigures figures =
        statistics.reachability(TermId{built.id(property(0))}, IndexedGraph::default_graph).value();
    EXPECT_EQ(figures.vertices, 101);
    EXPECT_EQ(figures.cut_edges, statistics.totals().cut);
    EXPECT_NEAR(figures.forward.pairs, 5050, 500);
    EXPECT_NEAR(figures.backward.pairs, 5050, 500);
  }
}

}  // namespace
}  // namespace asterism::store_tests
