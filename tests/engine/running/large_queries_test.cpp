#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <fmt/core.h>

#include "tests/engine/test_database.h"

namespace asterism {
namespace {

/// `{0}` is each number below the count, and `{1}` the next.
std::string repeated(size_t count, std::string_view piece) {
  std::string text;
  for (size_t i = 0; i < count; ++i) text += fmt::format(fmt::runtime(piece), i, i + 1);
  return text;
}

std::string count_of(const std::string& pattern) { return "SELECT (COUNT(*) AS ?n) { " + pattern + " }"; }

TEST(LargeQueries, TwoHundredPatterns) {
  for (const uint32_t shards : {1, 3}) {
    EXPECT_EQ(TestDatabase(chain_of(230), {shards})
                  .answer("SELECT * { " + repeated(200, "?v{0} :p ?v{1} . ") + "}")
                  .rows.size(),
              31);
  }
}

TEST(LargeQueries, AUnionOfAThousandBranches) {
  const TestDatabase database(chain_of(700));
  const std::string branches = repeated(999, "{{ ?x :p :n{1} }} UNION ") + "{ ?x :p :n0 }";
  EXPECT_EQ(database.value(count_of(branches)), "700");
  EXPECT_EQ(database.value(count_of("?w :p ?x . " + branches)), "699");
}

TEST(LargeQueries, AHundredThousandValues) {
  const TestDatabase database(chain_of(500), {2});
  EXPECT_EQ(database.value(count_of("VALUES ?x { " + repeated(100000, ":n{0} ") + "} ?x :p ?y")), "500");
  EXPECT_EQ(database.value(count_of("?x :p ?y FILTER(?x IN (" + repeated(100000, ":n{1}, ") + ":none))")), "499");
}

TEST(LargeQueries, PastTheLimitOnCodeAreRefused) {
  const TestDatabase database(chain_of(3));
  const Error error = database.failure(count_of("?x :p ?y FILTER(" + repeated(20000, "?y < {0} || ") + "false)"));
  EXPECT_EQ(error.kind(), ErrorKind::limit);
  EXPECT_THAT(error.what(), testing::HasSubstr("500,000 instructions"));
  EXPECT_EQ(database.value(count_of("?x :p ?y FILTER(" + repeated(20000, "?y = {0} || ") + "?y = :n2)")), "1");
}

TEST(LargeQueries, NestedGroupsAreNotPlannedAnewForEverySubset) {
  std::string pattern = "?v8 :p ?end";
  for (size_t i = 8; i > 0; --i) {
    pattern =
        fmt::format("?v{0} :p ?v{1} ; :p+ ?v{1} ; :p ?w{1} . {{ ?v{1} :q 1 }} UNION {{ {2} }}", i - 1, i, pattern);
  }
  EXPECT_EQ(TestDatabase(chain_of(12), {5}).value(count_of(pattern), {.plan = {PlanOptions::Join::merge}}), "4");
}

TEST(ManyGroups, MergeAcrossPipelinesAndThreads) {
  const TestDatabase database(repeated(30000, ":n{0} :a {0} ; :b 0.5 . ") + ":n7 :c 1 .");
  const std::string groups =
      "{ SELECT ?x (SUM(?v) AS ?sum) (COUNT(*) AS ?rows) { { ?x :a ?v } UNION { ?x :b ?v } UNION { ?x :c ?v } } GROUP "
      "BY ?x }";
  EXPECT_EQ(database.value(count_of(groups)), "30000");
  EXPECT_EQ(database.value("SELECT (SUM(?sum * ?rows) AS ?n) " + groups), "900000010.5");
}

TEST(TopRows, KeepOtherSpellingsOfTheLastValue) {
  const TestDatabase database(
      repeated(9000, ":a{0} :v 5 . :b{0} :v 05 . :c{0} :v 5.0 . :low{0} :v 4 . :up{0} :v 6 . "));
  const auto first = [&](const std::string& filter, const std::string& order) {
    return database.value("SELECT ?x { ?x :v ?v FILTER(" + filter + ") } ORDER BY " + order + " LIMIT 1");
  };
  for (const auto& [filter, key] : {std::pair("?v > 4", "?v"), {"?v < 6", "DESC(?v)"}}) {
    EXPECT_EQ(first(filter, std::string(key) + " ?x"), "http://example.org/a0");
    EXPECT_EQ(first(filter, std::string(key) + " DESC(?x)"), "http://example.org/c999");
  }
}

TEST(LargeQueries, AHundredOptionals) {
  EXPECT_EQ(TestDatabase(chain_of(30))
                .answer("SELECT * { ?x :p ?y " + repeated(100, "OPTIONAL {{ ?y :p ?v{0} }} ") + "}")
                .rows.size(),
            30);
}

}  // namespace
}  // namespace asterism
