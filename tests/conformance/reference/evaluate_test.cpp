#include "tests/reference/evaluate.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "frontend/sparql/parser.h"
#include "frontend/sparql/printer.h"
#include "tests/reference/random/random_dataset.h"
#include "tests/support/scratch_folder.h"

namespace asterism::reference {
namespace {

Answer answer_to(const std::string& text, const EvaluationOptions& options = {}) {
  const ScratchFolder folder;
  const std::string data = ":a :p :b, :c . :b :p :d . :c :p :d . :d :p :a . :a :n 1 . :b :n 2 . :g { :e :p :f }";
  const auto quads = read_quads({{folder.write("data.trig", random_prologue() + data)}});
  return evaluate(parse_query(random_prologue() + text), quads, options);
}

/// Sorted, with `-` for what is unbound and `;` after each row.
std::string rows_of(const std::string& text, const EvaluationOptions& options = {}) {
  const Query prefixes = parse_query(random_prologue() + "ASK {}");
  TermRows rows = answer_to(text, options).rows;
  std::ranges::sort(rows);
  std::string lines;
  for (const TermRow& row : rows) {
    for (size_t i = 0; i < row.size(); ++i)
      lines.append(i == 0 ? "" : " ").append(row[i] ? to_text(*row[i], prefixes) : "-");
    lines += ';';
  }
  return lines;
}

TEST(NaiveEvaluator, CountedRepetitionMatchesEachPairOnce) {
  EXPECT_EQ(rows_of("SELECT * { :a :p/:p ?x }"), ":d;:d;");
  EXPECT_EQ(rows_of("SELECT * { :a :p{2} ?x }"), ":d;");
  EXPECT_EQ(rows_of("SELECT * { :a :p{3,4} ?x }"), ":a;:b;:c;");
  EXPECT_EQ(rows_of("SELECT * { ?x :p{,1} :d }"), ":b;:c;:d;");
  EXPECT_EQ(rows_of("SELECT * { :a :p{7,} ?x }"), ":a;:b;:c;:d;");
}

TEST(NaiveEvaluator, OnlyAConstantEndMatchesItselfOutsideTheGraph) {
  EXPECT_EQ(rows_of("SELECT * { :z :p* ?x }"), ":z;");
  EXPECT_EQ(rows_of("SELECT * { VALUES ?z { :z } ?z :p* ?x }"), "");
  EXPECT_EQ(rows_of("SELECT * { :z :p*/:p* ?x }"), "");
  EXPECT_EQ(rows_of("SELECT * { VALUES ?z { :z } FILTER EXISTS { ?z :p* ?x } }"), ":z;");
}

TEST(NaiveEvaluator, ExistsSubstitutesEverywhereButInWhatASubqueryHides) {
  EXPECT_EQ(rows_of("SELECT ?x { ?x :n ?n FILTER EXISTS { { FILTER(?n = 2) } } }"), ":b;");
  EXPECT_EQ(rows_of("SELECT ?x { ?x :n ?n FILTER EXISTS { ?x :p ?y MINUS { ?x :n 1 } } }"), ":a;:b;");
  EXPECT_EQ(rows_of("SELECT ?x { ?x :n ?n FILTER EXISTS { SELECT ?x { ?x :p ?n } ORDER BY ?x LIMIT 1 } }"), ":a;:b;");
}

TEST(NaiveEvaluator, OnlySomeAggregatesSkipWhatIsUnbound) {
  EXPECT_EQ(rows_of("SELECT (COUNT(?n) AS ?a) (MIN(?n) AS ?b) (MAX(?n) AS ?c) (SAMPLE(?n) AS ?d) (SUM(?n) AS ?e) "
                    "(AVG(?n) AS ?f) (GROUP_CONCAT(?n) AS ?g) { VALUES ?n { UNDEF 2 } }"),
            "1 2 2 2 - - -;");
  EXPECT_EQ(rows_of("SELECT (COUNT(*) AS ?a) (COUNT(DISTINCT *) AS ?b) { ?x :p [] }"), "5 4;");
}

TEST(NaiveEvaluator, OperatorsFollowAsterismsChoices) {
  const std::vector<std::pair<std::string, std::string>> values = {
      {"1 = '1'", "false"},          {"1 != true", "true"},    {"'a'@en = 'a'^^:t", "false"},
      {"'a'^^:t = 'a'^^:t", "true"}, {"'a'^^:t = 'a'", "-"},   {"'x'^^xsd:integer != 1", "-"},
      {"'a'^^:t = :a", "false"},     {"'a'@en < 'b'@en", "-"}, {"4 / 2", "2.0"},
      {"0.1 - 0.15", "-0.05"},       {"ROUND(-2.5)", "-2.0"},  {"9223372036854775807 + 1", "9223372036854775808"},
      {"1 / 0 || true", "true"},     {"1 / 0 && true", "-"},   {"2 IN (1 / 0, 02)", "true"},
  };
  for (const auto& [expression, value] : values) {
    EXPECT_EQ(rows_of("SELECT (" + expression + " AS ?x) {}"), value + ";") << expression;
  }
}

TEST(NaiveEvaluator, DescribeGivesTheDefaultGraphsTriplesOfItsSubjects) {
  EXPECT_EQ(rows_of("DESCRIBE :c :e ?x { ?x :n 2 }"), ":b :n 2;:b :p :d;:c :p :d;");
  EXPECT_EQ(rows_of("DESCRIBE :e", {.union_default_graph = true}), ":e :p :f;");
}

TEST(NaiveEvaluator, ItTellsWhenAnotherAnswerIsRightToo) {
  for (const char* text : {"SELECT * { ?x :p ?y } LIMIT 1", "SELECT * { ?x :p ?y } ORDER BY ?x OFFSET 1",
                           "SELECT (SAMPLE(?n) AS ?s) { ?x :n ?n }", "SELECT (1 / 3 AS ?x) {}",
                           "SELECT (MIN(?n) AS ?m) { VALUES ?n { 1 1.0 } }"}) {
    EXPECT_NE(answer_to(text).ambiguity, "") << text;
  }
  EXPECT_EQ(answer_to("SELECT * { ?x :p ?y } ORDER BY ?x LIMIT 2").ambiguity, "");
  EXPECT_THROW(answer_to("SELECT * { ?a ?b ?c . ?d ?e ?f }", {.max_work = 40}), OutOfReach);
}

TEST(AnswerComparison, OnlyTiedRowsMayChangePlaces) {
  const Answer expected = answer_to("SELECT * { ?x :p ?y } ORDER BY ?x");
  EXPECT_EQ(difference(expected, answer_to("SELECT ?y ?x { ?x :p ?y } ORDER BY ?x DESC(?y)")), std::nullopt);
  EXPECT_NE(difference(expected, answer_to("SELECT * { ?x :p ?y } ORDER BY DESC(?x)")), std::nullopt);
}

TEST(AnswerComparison, RepeatsAndColumnsCount) {
  const Answer expected = answer_to("SELECT ?x { ?x :p ?y }");
  EXPECT_NE(difference(expected, answer_to("SELECT DISTINCT ?x { ?x :p ?y }")), std::nullopt);
  EXPECT_NE(difference(expected, answer_to("SELECT ?z { ?z :p ?y }")), std::nullopt);
}

}  // namespace
}  // namespace asterism::reference
