#include "tests/conformance/expected_answer.h"

#include <gtest/gtest.h>

#include "frontend/sparql/parser.h"
#include "tests/conformance/result_files.h"

namespace asterism::conformance {
namespace {

bool passes(const char* query, const std::string& expected, const std::string& actual, bool lax = false) {
  const auto table = [](const std::string& rows) { return parse_result("?x\t?y\n" + rows, ResultFormat::tsv); };
  return !mismatch(parse_query(query), table(expected), table(actual), lax);
}

TEST(ExpectedAnswers, OnlyTheSuitesOwnSpellingOfAComputedNumberIsForgiven) {
  const char* const query = "SELECT ?x ?y { ?s ?p ?x BIND(?x + 1 AS ?y) }";
  EXPECT_TRUE(passes(query, "1\t2.50\n", "1\t2.5\n"));
  EXPECT_FALSE(passes(query, "1\t2.5\n", "1\t2.50\n"));
  EXPECT_FALSE(passes(query, "1\t02\n", "1\t2.0\n"));
  EXPECT_FALSE(passes(query, "01\t2\n", "1\t2\n"));
}

TEST(ExpectedAnswers, OrderCountsWhereTheQueryDecidesIt) {
  EXPECT_TRUE(passes("SELECT * { ?x ?x ?y }", "1\t1\n2\t2\n", "2\t2\n1\t1\n"));
  EXPECT_TRUE(passes("SELECT * { ?x ?x ?y } ORDER BY ?x", "1\t1\n1\t2\n", "1\t2\n1\t1\n"));
  EXPECT_FALSE(passes("SELECT * { ?x ?x ?y } ORDER BY ?x", "1\t1\n2\t2\n", "2\t2\n1\t1\n"));
  EXPECT_FALSE(passes("SELECT * { ?x ?x ?y } ORDER BY STR(?y)", "1\t1\n1\t2\n", "1\t2\n1\t1\n"));
}

TEST(ExpectedAnswers, BlankNodesAreRenamedOneToOne) {
  EXPECT_TRUE(passes("SELECT * { ?x ?x ?y }", "_:a\t_:b\n", "_:b\t_:c\n"));
  EXPECT_FALSE(passes("SELECT * { ?x ?x ?y }", "_:a\t_:b\n", "_:c\t_:c\n"));
}

TEST(ExpectedAnswers, ReducedMayDropRepeatsButAddNone) {
  EXPECT_TRUE(passes("SELECT REDUCED * { ?x ?x ?y }", "1\t\n1\t\n", "1\t\n", true));
  EXPECT_FALSE(passes("SELECT REDUCED * { ?x ?x ?y }", "1\t\n", "1\t\n1\t\n", true));
}

}  // namespace
}  // namespace asterism::conformance
