#include <gtest/gtest.h>

#include <fmt/core.h>

#include "tests/engine/test_database.h"

// A chain whose closure has 200 million pairs. Each query has few answers, and must not pass many more rows than that.
namespace asterism {
namespace {

constexpr size_t chain_edges = 20000;

uint64_t most_rows_passed(const std::string& analysis) {
  uint64_t most = 0;
  for (size_t at = analysis.find(", actual "); at != std::string::npos; at = analysis.find(", actual ", at + 1)) {
    most = std::max<uint64_t>(most, std::stoull(analysis.substr(at + 9, 20)));
  }
  return most;
}

class Selective : public testing::TestWithParam<uint32_t> {};

TEST_P(Selective, BindingsReachIntoClosuresAndJoins) {
  std::string data = chain_of(chain_edges);
  for (size_t i = 0; i <= chain_edges; ++i) data += fmt::format(":n{0} :id {0} ; :name 'n{0}' .\n", i);
  Deployment deployment{.shards = GetParam()};
  deployment.engine.memory_limit = 128 << 20;
  deployment.engine.spill_limit = 0;
  const TestDatabase database(data, deployment);
  const std::vector<std::pair<std::string, size_t>> patterns{
      {"{ BIND(IRI('http://example.org/n19990') AS ?a) ?a :p+ ?b }", 10},
      {"{ ?s :id 19990 OPTIONAL { ?s :p ?a } OPTIONAL { ?a :p+ ?b } }", 9},
      {"{ ?s :id 19990 OPTIONAL { ?s :q ?a } BIND(COALESCE(?a, ?s) AS ?c) ?c :p* ?b }", 11},
      {"{ VALUES (?a ?b) { (:n19990 UNDEF) (UNDEF :n3) } ?a :p+ ?b }", 13},
      {"{ ?s :id 19990 . ?a :p+ ?b FILTER(?a = ?s) }", 10},
      {"{ ?a :name ?x . ?b :name ?y FILTER(?x = ?y) }", chain_edges + 1},
      {"{ ?a :id ?x OPTIONAL { ?b :id ?y FILTER(sameTerm(?x, ?y)) } }", chain_edges + 1},
      {"{ { SELECT ?a ?b { ?a :p+ ?b } } FILTER(?a = :n19990) }", 10},
      {"{ VALUES ?a { :n19990 } { SELECT ?a ?b { ?a :p+ ?b } } }", 10},
      {"{ { SELECT ?a (MAX(?b) AS ?m) { ?a :p+ ?b } GROUP BY ?a } FILTER(?a = :n19990) }", 1},
      {"{ ?a :p+ ?b OPTIONAL { ?b :p+ ?c } } LIMIT 10", 10},
      {"{ ?a :p+ ?b FILTER(false) }", 0},
      {"{ ?s :id -5 . ?a :p+ ?b . ?b :p+ ?c }", 0}};
  for (const auto& [pattern, rows] : patterns) {
    const std::string analysis = database.explain("SELECT * " + pattern, {.analyze = true}, {.timeout_seconds = 120});
    if (!pattern.ends_with("LIMIT 10")) {
      EXPECT_LE(most_rows_passed(analysis), 4 * chain_edges) << analysis;
    }
    EXPECT_EQ(database.answer("SELECT * " + pattern).rows.size(), rows) << pattern;
  }
}

INSTANTIATE_TEST_SUITE_P(Shards, Selective, testing::Values(1, 3));

}  // namespace
}  // namespace asterism
