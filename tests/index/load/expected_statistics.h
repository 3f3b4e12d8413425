#pragma once

#include <map>

#include <gtest/gtest.h>

#include "frontend/bytes.h"
#include "tests/index/load/built_store.h"

// Compares a store's statistics with what brute force counts in its quads.
namespace asterism::store_tests {

using Tally = std::map<uint64_t, uint64_t>;

/// Property 0 stands for all.
inline Tally tally(const std::set<IdQuad>& quads, uint64_t predicate, End end) {
  Tally triples;
  for (const IdQuad& quad : quads) {
    if (predicate == 0 || quad[1] == predicate) ++triples[quad[end == End::subject ? 0 : 2]];
  }
  return triples;
}

inline TripleCounts counted(const OpenStore& built, const std::set<IdQuad>& quads, uint64_t predicate) {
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

inline void expect_property(const OpenStore& built, const std::set<IdQuad>& quads, uint64_t predicate) {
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

inline void expect_joins(const Statistics& statistics, const std::set<IdQuad>& quads, uint64_t left, uint64_t right) {
  for (const End left_end : {End::subject, End::object}) {
    for (const End right_end : {End::subject, End::object}) {
      Tally matches = tally(quads, right, right_end);
      uint64_t rows = 0;
      for (const auto& [key, count] : tally(quads, left, left_end)) rows += count * matches[key];
      EXPECT_EQ(statistics.join_size(TermId{left}, left_end, TermId{right}, right_end), rows);
    }
  }
}

}  // namespace asterism::store_tests
