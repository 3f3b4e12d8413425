// What keeps work from being shipped or repeated on several shards.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <sstream>

#include "frontend/results/result_writer.h"
#include "tests/engine/test_database.h"

namespace asterism {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

/// Each of the vertices points to two earlier ones, and is of one class.
std::string layered_graph(size_t vertices) {
  std::string trig;
  for (size_t i = 1; i < vertices; ++i)
    trig += fmt::format(":n{} :p :n{}, :n{} ; a :C ; :name 'name {}' .\n", i, i / 2, i * 7 / 11, i);
  return trig;
}

QueryReport report_of(const TestDatabase& database, std::string_view query) {
  reference::AnswerSink sink;
  return database.database().query(std::string(test_prologue).append(query), sink);
}

void expect_naive(const TestDatabase& database, const std::string& trig, std::string_view query) {
  EXPECT_EQ(reference::difference(naive_answer(trig, query), database.answer(query)), std::nullopt) << query;
}

std::vector<std::string> written_lines(const TestDatabase& database, std::string_view query, ResultFormat format,
                                       QueryReport& report) {
  std::string text;
  const auto writer =
      make_result_writer(format, {{{"", "http://example.org/"}}}, [&](std::string_view piece) { text += piece; });
  report = database.database().query(std::string(test_prologue).append(query), *writer);
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

TEST(ScaleOut, AReplicatedPropertyIsWalkedSearchedAndIntersectedWithoutShipping) {
  const std::string trig = layered_graph(200);
  const TestDatabase database(trig, {.shards = 3, .workers = 3, .replication = 1.5});
  for (const char* query : {"SELECT * { ?x :p+ ?y }", "SELECT * { ?x :p{1,3} ?y }", "SELECT * { ?x (:p/:p)+ ?y }",
                            "SELECT * { ?x :p ?y FILTER EXISTS { ?x :p/:p+ ?y } }",
                            "SELECT * { ?x :p ?y . ?y :p ?z . ?x :p ?z }", "SELECT * { :n199 :p/:p/:p* ?y }"}) {
    expect_naive(database, trig, query);
    EXPECT_EQ(report_of(database, query).rounds, 0) << database.explain(query);
  }
}

TEST(ScaleOut, TheShardsDivideTheSourcesOfAReplicatedIndex) {
  const TestDatabase database(layered_graph(3000), {.shards = 3, .workers = 3, .replication = 1.5});
  const std::string plan = database.explain("SELECT * { ?x :p+ ?y }", {.format = ExplainFormat::json, .analyze = true});
  EXPECT_THAT(plan, HasSubstr("in the replica"));
  EXPECT_THAT(plan, ContainsRegex(R"("rows_by_worker":\[6[0-9]{2},6[0-9]{2},6[0-9]{2}\])"));
}

TEST(ScaleOut, APairTestBetweenNeighboursNeedsNoRound) {
  const std::string trig = layered_graph(200);
  const TestDatabase database(trig, {.shards = 3});
  constexpr std::string_view query = "SELECT * { ?x :p ?y FILTER EXISTS { ?x :p/:p+ ?y } }";
  expect_naive(database, trig, query);
  EXPECT_EQ(report_of(database, query).rounds, 0) << database.explain(query);
}

TEST(ScaleOut, ATripleOfAnotherGraphMakesNoNeighbour) {
  std::string trig = layered_graph(60) + ":g {";
  for (size_t i = 1; i < 60; ++i) trig += fmt::format(":n{} :p :n{} .", i, i * 5 % 59);
  trig += "}";
  expect_naive(TestDatabase(trig, {.shards = 5}), trig, "SELECT * { GRAPH :g { ?x :p ?y, ?z } ?y :p+ ?z }");
}

TEST(ScaleOut, AValueThatAJoinFillsInMakesNoNeighbour) {
  const std::string trig = chain_of(30) + ":n0 :name 'first' .";
  for (const uint32_t shards : {2, 3, 5}) {
    const TestDatabase database(trig, {.shards = shards});
    for (const char* unbound : {"SELECT DISTINCT ?x { ?s :name ?k OPTIONAL { ?s :absent ?x } }",
                                "SELECT ?x { ?s :name ?k OPTIONAL { ?s :absent ?x } } GROUP BY ?x"}) {
      for (const char* filling : {"", "VALUES ?x { :n1 :n7 :n12 :n20 }"}) {
        expect_naive(
            database, trig,
            fmt::format("SELECT ?x ?y {{ {{ ?a :name ?k ; :p ?x }} UNION {{ {} }} {} ?x :p+ ?y }}", unbound, filling));
      }
    }
  }
}

TEST(ScaleOut, TheMembersOfAClassStartOnTheirOwnShards) {
  std::string trig = layered_graph(200);
  for (size_t i = 0; i < 800; ++i) trig += fmt::format(":other{} a :D .", i);
  const TestDatabase database(trig, {.shards = 3});
  constexpr std::string_view query = "SELECT * { ?x a :C OPTIONAL { ?x :name ?name } }";
  expect_naive(database, trig, query);
  EXPECT_THAT(database.explain(query), HasSubstr("by subject"));
  EXPECT_EQ(report_of(database, query).rounds, 0);
}

TEST(ScaleOut, ASearchSharesOnlyWhatLiesBehindTheCut) {
  // Long chains, of which each but the first points to the end of the first.
  std::string trig;
  for (size_t i = 0; i < 6000; ++i) {
    trig += fmt::format(":n{} :p :n{} .\n", i, i % 1000 == 999 ? 998 : i + 1);
  }
  const TestDatabase database(trig, {.shards = 3, .partitioner = Partitioner::metis});
  constexpr std::string_view query = "SELECT * { ?x :p{1,2} ?y }";
  EXPECT_EQ(report_of(database, query).rows, 12000);
  EXPECT_LT(report_of(database, query).bytes_shipped, 6000);
}

TEST(ScaleOut, RepeatsAreDroppedBeforeTheyShip) {
  const std::string trig = layered_graph(600);
  const TestDatabase database(trig, {.shards = 2});
  constexpr std::string_view query =
      "SELECT DISTINCT ?a ?b { ?x :name ?m . ?y :name ?n "
      "BIND (IF(STRENDS(?m, '0'), ?none, SUBSTR(?m, 6, 1)) AS ?a) BIND (IF(STRLEN(?n) = 6, ?none, STRLEN(?n)) AS ?b) }";
  const TestDatabase alone(trig);
  EXPECT_EQ(reference::difference(alone.answer(query), database.answer(query)), std::nullopt);
  EXPECT_LT(report_of(database, query).bytes_shipped, 600 * 600);
}

TEST(ScaleOut, WorkersWriteTheSameRowsAsOneProcess) {
  const std::string trig = layered_graph(2000) + R"(:n7 :name "a \"quote\", a\ttab and <&>\n"@en .)";
  const TestDatabase alone(trig);
  const TestDatabase job(trig, {.shards = 3, .workers = 2});
  constexpr std::string_view select = "SELECT * { ?x :name ?n OPTIONAL { ?y :p ?x } BIND (CONCAT(?n, '!') AS ?loud) }";
  constexpr std::string_view construct = "CONSTRUCT { ?x :called ?n } { ?x :name ?n }";
  using enum ResultFormat;
  for (const ResultFormat format : {tsv, csv, json, xml, nt, ttl}) {
    const std::string_view query = format == nt || format == ttl ? construct : select;
    QueryReport one;
    QueryReport many;
    std::vector<std::string> expected = written_lines(alone, query, format, one);
    std::vector<std::string> found = written_lines(job, query, format, many);
    EXPECT_EQ(many.rows, one.rows);
    if (format == ttl) {
      EXPECT_THAT(found, testing::Contains(":n9 :called \"name 9\" ."));
      continue;
    }
    // Only the last row of JSON has no comma.
    const auto commas = [](const std::vector<std::string>& lines) {
      return std::ranges::count_if(lines, [](const std::string& line) { return line.ends_with(','); });
    };
    EXPECT_EQ(commas(found), commas(expected));
    size_t bytes = 0;
    for (std::vector<std::string>* lines : {&expected, &found}) {
      for (std::string& line : *lines) line.resize(line.size() - (line.ends_with(',') ? 1 : 0));
      std::ranges::sort(*lines);
    }
    for (const std::string& line : found) bytes += line.size();
    EXPECT_EQ(found, expected) << format_name(format);
    EXPECT_GT(many.ranks.front().bytes_received, bytes * 9 / 10) << format_name(format);
  }
}

TEST(ScaleOut, AnalysisShowsEachRank) {
  const std::string trig = layered_graph(200);
  const TestDatabase job(trig, {.shards = 2, .workers = 2});
  constexpr std::string_view query = "SELECT * { ?x :p/:p ?y }";
  const std::string text = job.explain(query, {.analyze = true});
  EXPECT_THAT(text, HasSubstr("on the busiest worker"));
  EXPECT_THAT(text, ContainsRegex("\nmaster: [1-9][0-9]* rows"));
  EXPECT_THAT(
      text,
      ContainsRegex("\nworker 2: [1-9][0-9]* rows, [0-9.]+ ms working, [0-9.]+ ms polling, [1-9][0-9]* bytes sent"));
  EXPECT_EQ(report_of(job, query).ranks.size(), 3);
  EXPECT_THAT(TestDatabase(trig).explain(query, {.analyze = true}), Not(HasSubstr("worker")));
}

}  // namespace
}  // namespace asterism
