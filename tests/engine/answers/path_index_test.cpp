#include <fmt/core.h>
#include <gmock/gmock.h>

#include <random>

#include "tests/engine/test_database.h"

namespace asterism {
namespace {

using testing::HasSubstr;
using testing::Not;

/// Edges of :a, :b and :c in the default graph, :g and :h. Some of the properties lie in one graph only.
std::string random_edges(std::mt19937& random) {
  constexpr std::array graphs{"", ":g", ":h"};
  const size_t nodes = 3 + random() % 25;
  std::string trig;
  for (const char* property : {":a", ":b", ":c"}) {
    const size_t only_graph = random() % 6;
    for (size_t edges = random() % (2 * nodes); edges > 0; --edges) {
      const char* graph = graphs[only_graph < graphs.size() ? only_graph : random() % graphs.size()];
      const size_t from = random() % nodes;
      trig += fmt::format("{} {{ :n{} {} :n{} }}\n", graph, from, property, random() % nodes);
    }
  }
  return trig + ":g { :n0 :d :n1 } :h { :n1 :d :n2 }";
}

constexpr std::array repeated_paths{":a",        ":a|:b",   ":a|^:b",        ":a/:b", "^:a/:a",    ":a*/:b",
                                    "!(:c|^:a)", ":a?/:b?", "(:a|:b)/:c|:a", ":a{2}", ":a+|:b/^:c"};

Deployment random_deployment(std::mt19937& random) {
  const auto shards = static_cast<uint32_t>(1 + random() % 4);
  // Hashing cuts nearly every edge, which is the worst partitioning that there is.
  return {.shards = shards,
          .partitioner = random() % 3 == 0 ? Partitioner::metis : Partitioner::hash,
          .workers = random() % 3 == 0 ? std::min(shards, 2U) : 0,
          .replication = random() % 2 == 0 ? 0 : 1.5};
}

void expect_naive_answers(const TestDatabase& database, const std::string& trig, const std::string& head,
                          const std::string& path, const std::string& graph) {
  for (const char* pattern :
       {"?x ({0})+ ?y", "?x ({0})+ ?x", ":n1 ({0})* ?y", "?x :c ?y . ?y ({0})+ ?x", "?x ({0}){{1,3}} ?y"}) {
    const std::string query =
        fmt::format("{} {{ {} {{ {} }} }}", head, graph, fmt::format(fmt::runtime(pattern), path));
    ASSERT_EQ(reference::difference(naive_answer(trig, query), database.answer(query)), std::nullopt) << query << trig;
  }
}

TEST(PathIndex, AKeptOneAgreesWithAPlainSearchInAnyGraphs) {
  constexpr std::array<std::array<const char*, 2>, 5> scopes{{{"SELECT *", ""},
                                                              {"SELECT *", "GRAPH :g"},
                                                              {"SELECT *", "GRAPH ?g"},
                                                              {"SELECT * FROM :g FROM :h", ""},
                                                              {"SELECT * FROM :h", ""}}};
  size_t kept = 0;
  for (unsigned seed = 0; seed < 55 && !HasFailure(); ++seed) {
    std::mt19937 random(seed);
    const std::string trig = random_edges(random);
    const TestDatabase database(trig, random_deployment(random));
    const std::string path = repeated_paths[seed % repeated_paths.size()];
    const auto [head, graph] = scopes[seed % scopes.size()];
    expect_naive_answers(database, trig, head, path, graph);
    const std::string plan = database.explain(fmt::format("{} {{ {} {{ ?x ({})+ ?y }} }}", head, graph, path));
    kept += plan.find("kept index") != std::string::npos ? 1 : 0;
  }
  EXPECT_GT(kept, 30);
}

TEST(PathIndex, AStoredOneAgreesWithAPlainSearchAndTakesOneRound) {
  for (unsigned seed = 0; seed < 33 && !HasFailure(); ++seed) {
    std::mt19937 random(1000 + seed);
    const std::string trig = random_edges(random);
    const std::string path = repeated_paths[seed % repeated_paths.size()];
    Deployment deployment = random_deployment(random);
    deployment.index_paths = {"(" + path + ")+"};
    const TestDatabase database(trig, deployment);
    const std::string plan = database.explain(fmt::format("SELECT * {{ ?x ({})+ ?y }}", path), {.analyze = true});
    EXPECT_THAT(plan, Not(testing::ContainsRegex("searched|kept")));
    EXPECT_THAT(plan, testing::ContainsRegex("in (0 rounds|1 round)\n"));
    expect_naive_answers(database, trig, "SELECT *", path, "");
  }
}

std::string two_chains(size_t edges) {
  std::string trig;
  for (size_t i = 0; i < edges; ++i) trig += fmt::format(":n{} :{} :n{} .\n", i, i % 2 == 0 ? "a" : "b", i + 1);
  return trig;
}

TEST(PathIndex, IsBuiltOnceSearchesHaveCostAsMuch) {
  const TestDatabase database(two_chains(4000));
  const std::string query = "SELECT (COUNT(*) AS ?n) { :n3990 (:a|:b)+ ?y }";
  EXPECT_EQ(database.value(query), "10");
  EXPECT_THAT(database.explain(query), HasSubstr("searched"));
  for (int run = 0; run < 100; ++run) ASSERT_EQ(database.value(query), "10");
  EXPECT_THAT(database.explain(query), HasSubstr("kept index"));
}

TEST(PathIndex, ThatDoesNotFitLeavesTheQueryToASearch) {
  const TestDatabase database(two_chains(20000), {.engine = {.threads = 1, .memory_limit = 2 << 20}});
  const std::string query = "SELECT (COUNT(*) AS ?n) { :n19990 (:a|:b)+ ?y }";
  for (int run = 0; run < 200; ++run) ASSERT_EQ(database.value(query), "10");
  EXPECT_THAT(database.explain(query), HasSubstr("searched"));
}

TEST(PathIndex, ThatWasUsedLongestAgoGivesWay) {
  std::string trig;
  for (int property = 0; property < 70; ++property) trig += fmt::format(":n0 :p{0} :n1 . :n1 :q :n{0} .\n", property);
  const TestDatabase database(trig, {.shards = 2, .workers = 2});
  const auto query = [](int property) {
    return fmt::format("SELECT (COUNT(*) AS ?n) {{ ?x (:p{}|:q)+ ?y }}", property);
  };
  for (int property = 0; property < 70; ++property) {
    ASSERT_EQ(database.value(query(property)), "140");
    ASSERT_EQ(database.value(query(0)), "140");
  }
  EXPECT_THAT(database.explain(query(0)), HasSubstr("kept index"));
  EXPECT_THAT(database.explain(query(1)), HasSubstr("searched"));
  EXPECT_EQ(database.value(query(1)), "140");
}

}  // namespace
}  // namespace asterism
