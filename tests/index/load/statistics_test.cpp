#include <map>

#include <gtest/gtest.h>

#include "frontend/bytes.h"
#include "tests/index/load/built_store.h"

namespace asterism::store_tests {
namespace {

using Tally = std::map<uint64_t, uint64_t>;

/// Property 0 stands for all.
Tally tally(const std::set<IdQuad>& quads, uint64_t predicate, End end) {
  Tally triples;
  for (const IdQuad& quad : quads) {
    if (predicate == 0 || quad[1] == predicate) ++triples[quad[end == End::subject ? 0 : 2]];
  }
  return triples;
}

TripleCounts counted(const BuiltStore& built, const std::set<IdQuad>& quads, uint64_t predicate) {
  TripleCounts counts{.subjects = tally(quads, predicate, End::subject).size(),
                      .objects = tally(quads, predicate, End::object).size()};
  Tally by_subject;
  Tally by_object;
  for (const auto& [subject, used, object, graph] : quads) {
    if (predicate != 0 && used != predicate) continue;
    ++counts.triples;
    counts.default_graph_triples += graph == 0 ? 1 : 0;
    counts.cut += built.owner(subject) != built.owner(object) ? 1 : 0;
    counts.largest_subject_share = std::max(counts.largest_subject_share, ++by_subject[built.owner(subject)]);
    counts.largest_object_share = std::max(counts.largest_object_share, ++by_object[built.owner(object)]);
  }
  return counts;
}

/// The most frequent key is exact, and the estimates of all keys add up to the triples.
template <class Key, class Estimate>
void expect_estimates(const std::map<Key, uint64_t>& triples, const Estimate& estimate) {
  double error = 0;
  for (const auto& [key, count] : triples) error += estimate(key) - static_cast<double>(count);
  EXPECT_NEAR(error, 0, 1e-6);
  const auto most = std::ranges::max_element(triples, {}, [](const auto& entry) { return entry.second; });
  EXPECT_EQ(estimate(most->first), most->second);
}

void expect_property(const BuiltStore& built, const std::set<IdQuad>& quads, uint64_t predicate) {
  const Statistics& statistics = built.store->statistics();
  const TermId id{predicate};
  const TripleCounts expected = counted(built, quads, predicate);
  EXPECT_EQ(to_bytes(predicate == 0 ? statistics.totals() : statistics.counts(id)), to_bytes(expected));
  EXPECT_EQ(statistics.cardinality({}, id, {}), expected.triples);
  expect_estimates(tally(quads, predicate, End::subject),
                   [&](uint64_t key) { return statistics.cardinality(TermId{key}, id, {}); });
  expect_estimates(tally(quads, predicate, End::object),
                   [&](uint64_t key) { return statistics.cardinality({}, id, TermId{key}); });
}

void expect_joins(const Statistics& statistics, const std::set<IdQuad>& quads, uint64_t left, uint64_t right) {
  for (const End left_end : {End::subject, End::object}) {
    for (const End right_end : {End::subject, End::object}) {
      Tally matches = tally(quads, right, right_end);
      uint64_t rows = 0;
      for (const auto& [key, count] : tally(quads, left, left_end)) rows += count * matches[key];
      EXPECT_EQ(statistics.join_size(TermId{left}, left_end, TermId{right}, right_end), rows);
    }
  }
}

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
