#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/engine/answers/random_patterns.h"

namespace asterism {
namespace {

using reference::cat;
using reference::Dice;
using reference::several;
using testing::HasSubstr;

const std::string path_prefix = "PREFIX path: <urn:asterism:path:> ";

reference::RandomDataset graph_with_ties(uint64_t seed, reference::Graphs graphs) {
  Dice dice(seed);
  const size_t nodes = dice.between(4, 8);
  const auto edges = [&] {
    const auto node = [&] { return fmt::format(":n{}", dice.below(nodes)); };
    return several(dice.between(nodes, 3 * nodes), "\n", [&] {
      return cat(
          {node(), " ", dice.one_of({":p", ":p", ":p", ":q", ":q", ":r"}), " ", dice.percent(95) ? node() : "1", " ."});
    });
  };
  if (graphs == reference::Graphs::default_only) return dataset_of(edges());
  return dataset_of(cat({edges(), " :g1 { ", edges(), " } :g2 { ", edges(), " }"}));
}

std::string random_path_query(Dice& dice) {
  const std::string subject = dice.one_of({"?x", "?x", "?x", ":n0", ":n1", ":none"});
  const std::string object = dice.one_of({"?y", "?y", "?y", "?y", "?x", ":n2", ":n1", ":none"});
  const std::string path =
      dice.percent(25) ? dice.one_of({":p+", ":p*"}) : random_path(dice, {":p", ":q", ":r", ":absent"}, 3);
  std::string outputs = "[] path:id ?id";
  for (const char* output :
       {"length ?n", "index ?i", "start ?u", "property ?p", "end ?v", "inverse ?b", "maxLength 2"}) {
    if (dice.percent(30)) outputs += cat({" ; path:", output});
  }
  if (dice.percent(10))
    outputs += dice.one_of({" ; path:length 2", " ; path:start ?x", " ; path:end :n1", " ; path:end ?z"});
  const std::string service = cat({"SERVICE path:", dice.one_of({"shortest", "allShortest"}), " { ", subject, " ", path,
                                   " ", object, " . ", outputs, " }"});
  const std::string beside =
      dice.one_of({"?x :q ?z", "?z :q ?y", "?x :q ?y", "?x :r ?z . ?y :q ?w", "?z :r ?w OPTIONAL { ?z :q ?x }"});
  const std::string group = in_random_surroundings(dice, service, beside);
  const std::string dataset = dice.percent(15) ? " FROM :g1 FROM :g2 FROM NAMED :g2" : "";
  switch (dice.below(6)) {
    case 0: return cat({path_prefix, "SELECT (COUNT(*) AS ?rows) (SUM(?n) AS ?sum)", dataset, " { ", group, " }"});
    case 1:
      return cat({path_prefix, "SELECT ?x ?y ?g (COUNT(DISTINCT ?id) AS ?paths)", dataset, " { ", group,
                  " } GROUP BY ?x ?y ?g"});
    case 2:
      return cat({path_prefix, "SELECT ", dice.one_of({"", "DISTINCT "}), "?x ?y ?n", dataset, " { ", group, " }"});
    default: return cat({path_prefix, "SELECT ?g ?x ?y ?z ?n ?i ?u ?p ?v ?b", dataset, " { ", group, " }"});
  }
}

TEST(ShortestPaths, AgreeWithANaiveEnumerationOnRandomGraphsAndPaths) {
  run_random_rounds({400, graph_with_ties}, [](const RandomRound& round, uint64_t number) {
    Dice dice(number);
    const std::array queries{answered_query(dice, [&] { return random_path_query(dice); }, round.dataset(), {})};
    return round.check(queries, options_for_random_query(number));
  });
}

/// From :d0 to :dN there are 2^N shortest paths, each of 2N edges.
std::string diamonds(size_t count) {
  std::string trig;
  for (size_t i = 0; i < count; ++i)
    trig += fmt::format(":d{0} :p :a{0}, :b{0} . :a{0} :p :d{1} . :b{0} :p :d{1} .\n", i, i + 1);
  return trig;
}

TEST(ShortestPaths, AreCountedWithoutBeingListedAndStopAtALimit) {
  for (const uint32_t shards : {1, 3}) {
    const TestDatabase data(diamonds(70), {shards});
    const auto count = [](std::string_view end, std::string_view outputs) {
      return fmt::format("{}SELECT (COUNT(*) AS ?n) {{ SERVICE path:allShortest {{ :d0 :p+ {} {} }} }}", path_prefix,
                         end, outputs);
    };
    EXPECT_EQ(data.value(count(":d50", "")), std::to_string(uint64_t{1} << 50));
    EXPECT_EQ(data.value(count(":d50", ". [] path:id ?id ; path:index ?i")), std::to_string(uint64_t{100} << 50));
    EXPECT_THAT(data.failure(count(":d70", "")).what(), HasSubstr("more than 2^64"));
    const std::string listing =
        path_prefix + "SELECT * { SERVICE path:allShortest { :d0 :p+ :d70 . [] path:id ?id ; path:end ?v } ";
    EXPECT_EQ(data.answer(listing + "} LIMIT 1000").rows.size(), 1000);
    EXPECT_THAT(data.failure(listing + "FILTER(?v = 1) }", {.timeout_seconds = 0.2}).what(), HasSubstr("time limit"));
  }
}

TEST(ShortestPaths, AreNotListedToEndsThatTheQueryRulesOut) {
  const std::string service = "SERVICE path:allShortest { :d0 :p+ ?y . [] path:id ?id ";
  for (const uint32_t shards : {1, 3}) {
    const TestDatabase data(diamonds(70), {shards});
    const auto rows = [&](const std::string& pattern) {
      return data.answer(cat({path_prefix, "SELECT * { ", pattern, " }"}), {.timeout_seconds = 20}).rows.size();
    };
    EXPECT_EQ(rows("?y :p :a2 " + service + "}"), 4);
    EXPECT_EQ(rows("?y :p ?z FILTER STRENDS(STR(?z), '/a2') " + service + "}"), 4);
    EXPECT_EQ(rows("VALUES ?y { :d2 :d3 } OPTIONAL { " + service + "} }"), 12);
    EXPECT_EQ(rows(service + "; path:length 2 }"), 2);
  }
}

TEST(ShortestPaths, HaveTheSameIdInEachGraph) {
  const TestDatabase data(":g { :a :p :b } :h { :a :p :b }");
  const std::string service = "{ SERVICE path:shortest { :a :p+ :b . [] path:id ?id } }";
  EXPECT_EQ(data.value(cat({path_prefix, "SELECT (COUNT(DISTINCT ?id) AS ?n) { { GRAPH ?g ", service,
                            " } UNION { GRAPH :g ", service, " } }"})),
            "1");
}

TEST(ShortestPaths, HaveTheSameIdsInEveryPlanAndOnAnyNumberOfShards) {
  const std::string service = "SERVICE path:allShortest { ?x :p+ ?y . [] path:id ?id } ";
  const reference::Answer expected =
      TestDatabase(diamonds(3))
          .answer(path_prefix + "SELECT ?id { " + service + "FILTER(STR(?x) = STR(:d0) && STR(?y) = STR(:d3)) }");
  EXPECT_EQ(expected.rows.size(), 8);
  const TestDatabase spread(diamonds(3), {3, Partitioner::hash, 2});
  for (const char* ends : {"VALUES (?x ?y) { (:d0 :d3) }", "VALUES ?y { :d3 } FILTER(CONTAINS(STR(?x), 'd0'))"})
    EXPECT_EQ(difference(expected, spread.answer(cat({path_prefix, "SELECT ?id { ", service, ends, " }"}))),
              std::nullopt);
}

TEST(ShortestPaths, OfAPairAreFirstTestedByTheLabels) {
  const std::string plan =
      TestDatabase(diamonds(3))
          .explain(path_prefix + "SELECT * { SERVICE path:shortest { :d0 :p+ :d3 . [] path:length ?n } }");
  EXPECT_THAT(plan, testing::AllOf(HasSubstr("Shortest one from both ends"), HasSubstr("DRJ test")));
}

TEST(ShortestPaths, FollowUpdates) {
  for (const uint32_t shards : {1, 3}) {
    const TestDatabase data(chain_of(6), {shards});
    const std::string query =
        path_prefix + "SELECT (SUM(?n) AS ?sum) { SERVICE path:shortest { :n0 :p+ :n6 . [] path:length ?n } }";
    const auto length_after = [&](std::string_view update) {
      data.database().update(cat({test_prologue, update}));
      return data.value(query);
    };
    EXPECT_EQ(data.value(query), "6");
    EXPECT_EQ(length_after("INSERT DATA { :n1 :p :new . :new :p :n6 }"), "3");
    EXPECT_EQ(length_after("DELETE DATA { :n1 :p :new }"), "6");
    EXPECT_EQ(length_after("DELETE DATA { :n3 :p :n4 }"), "0");
  }
}

}  // namespace
}  // namespace asterism
