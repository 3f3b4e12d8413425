#include <gtest/gtest.h>

#include <algorithm>
#include <map>

#include "tests/reference/random/random_query.h"
#include "tests/support/scratch_folder.h"

namespace asterism::reference {
namespace {

Answer statements_of(const std::vector<Quad>& quads) {
  Answer answer;
  for (const Quad& quad : quads) answer.rows.push_back({quad.subject, quad.predicate, quad.object, quad.graph});
  return answer;
}

std::vector<RandomQuery> many_queries(Language language, uint64_t count) {
  std::vector<RandomQuery> queries;
  for (uint64_t seed = 0; seed < count; ++seed) {
    const RandomDataset dataset = random_dataset(seed, seed % 2 == 0 ? Graphs::named_too : Graphs::default_only);
    queries.push_back(random_query(seed, language, dataset));
  }
  return queries;
}

size_t count_with(const std::vector<RandomQuery>& queries, const char* piece) {
  return std::ranges::count_if(queries,
                               [&](const RandomQuery& query) { return query.text.find(piece) != std::string::npos; });
}

void expect_mostly_rows(const std::vector<RandomQuery>& queries) {
  const size_t empty =
      std::ranges::count_if(queries, [](const RandomQuery& query) { return query.answer.rows.empty(); });
  EXPECT_GT(empty, 0);
  EXPECT_LT(empty, queries.size() / 4);
}

TEST(RandomDatasets, TheTextHoldsTheQuads) {
  const ScratchFolder folder;
  for (uint64_t seed = 0; seed < 20; ++seed) {
    const RandomDataset dataset = random_dataset(seed, seed % 2 == 0 ? Graphs::named_too : Graphs::default_only);
    const auto file = folder.write(seed % 2 == 0 ? "data.trig" : "data.ttl", dataset.trig);
    EXPECT_EQ(difference(statements_of(dataset.quads), statements_of(read_quads({{file}}, {.strict = true}))),
              std::nullopt);
  }
}

TEST(RandomQueries, ASeedGivesOneQuery) {
  EXPECT_EQ(many_queries(Language::whole, 5).back().text, many_queries(Language::whole, 5).back().text);
}

TEST(RandomQueries, ThePapersClassHasOnlyItsOwnFeatures) {
  const std::vector<RandomQuery> queries = many_queries(Language::paper, 150);
  expect_mostly_rows(queries);
  for (const char* piece : {"+)", "*)", "?)", "(^", ")/", "DISTINCT", "COUNT(*)", "LIMIT", "OFFSET", ":absent"}) {
    EXPECT_GT(count_with(queries, piece), 0) << piece;
  }
  for (const char* piece : {"|", "!", "FILTER", "OPTIONAL", "ORDER", "GRAPH"})
    EXPECT_EQ(count_with(queries, piece), 0) << piece;
}

TEST(RandomQueries, TheWholeLanguageOccurs) {
  const std::vector<RandomQuery> queries = many_queries(Language::whole, 300);
  expect_mostly_rows(queries);
  for (const char* piece : {"OPTIONAL", "UNION",    "MINUS",         "NOT EXISTS", "BIND",     "VALUES", "UNDEF",
                            "{ SELECT", "GRAPH ?g", "FROM :",        "FROM NAMED", "GROUP BY", "HAVING", "SUM(",
                            "AVG(",     "MIN(",     "GROUP_CONCAT(", "DESC(",      "LIMIT",    "ASK",    "CONSTRUCT",
                            "DESCRIBE", ":absent",  "(!:p)",         "{2,}",       "|",        "REGEX",  " / "}) {
    EXPECT_GT(count_with(queries, piece), 0) << piece;
  }
}

}  // namespace
}  // namespace asterism::reference
