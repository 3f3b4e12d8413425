#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/engine/test_database.h"

namespace asterism {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class ExpressionWarnings : public testing::Test {
 protected:
  static std::string full(std::string_view text) { return std::string(test_prologue).append(text); }

  std::vector<std::string> of_pattern(const std::string& pattern) {
    database.database().prepare(full("SELECT * { " + pattern + " }"), options);
    return std::exchange(warnings, {});
  }
  std::vector<std::string> of_filter(const std::string& condition) {
    return of_pattern("?s ?p ?o FILTER(" + condition + ")");
  }

  TestDatabase database{":a :p 'x'@en-GB ."};
  std::vector<std::string> warnings;
  QueryOptions options = [this] {
    QueryOptions made;
    made.on_warning = [this](std::string_view warning) { warnings.emplace_back(warning); };
    return made;
  }();
};

TEST_F(ExpressionWarnings, NameWhatAlwaysFailsOrNeverMatches) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"REGEX(?o, '(a')", R"(REGEX(?o, "(a") is always an error: its pattern is ill-formed, as a ( is not closed)"},
      {"REGEX(?o, CONCAT('*', 'a'))", "nothing to repeat"},
      {"REGEX(?o, ?o, 'g')", "flags are ill-formed"},
      {R"(REGEX(?o, '\ba'))", "backspace"},
      {"REPLACE(?o, 'a*', '') = 'b'", "matches the empty string"},
      {"REPLACE(?o, 'a', '$') = 'b'", "replacement is ill-formed"},
      {"LANG(?o) = 'en-GB'", R"(write "en-gb")"},
      {"'EN' != STR(LANG(?o))", "lower case"},
      {"LANG(?o) IN ('de', 'en-GB')", "lower case"},
      {"CONTAINS(LCASE(?o), 'Paris')", "is never true: the text is in lower case"},
      {"?o < :b", "< is not defined for an IRI"},
      {"?s >= ?o", ">= is not defined for an IRI or a blank node"},
      {"?o > 'a'@en", "language tag"},
      {"YEAR(?o) > '2000'", "a number and a string"},
      {"NOW() - ?o > 5", "a duration and a number"},
      {"?o = '2020'^^xsd:date", "ill-formed xsd:date"},
      {"?o < '1.5'^^xsd:integer", "ill-formed xsd:integer"},
      {"STR(?o) = :b", "one is a string and the other an IRI"},
      {"DATATYPE(?o) = 'xsd:string'", "never equal"},
      {"CONTAINS(?s, 'a')", "STR gives the text of an IRI"},
      {"STRSTARTS(STR(?s), :)", "its argument 2 is an IRI"},
      {"?o + '1' > 2", "+ is not defined for a string"},
      {"?o > xsd:date('2020-13-01')", "no value for these constants"},
      {"?p", "is never true"},
      {"NOT EXISTS { ?o :p ?x FILTER(YEAR('2020') = ?x) }", "its argument 1 is a string"}};
  for (const auto& [condition, named] : cases)
    EXPECT_THAT(of_filter(condition), ElementsAre(HasSubstr(named))) << condition;
}

TEST_F(ExpressionWarnings, FollowAValueThroughVariablesAndAggregates) {
  EXPECT_THAT(of_pattern("?s ?p ?o BIND(LANG(?o) AS ?l) FILTER(?l = 'EN')"), ElementsAre(HasSubstr("lower case")));
  EXPECT_THAT(of_pattern("?s ?p ?o OPTIONAL { ?o :p ?x FILTER(?s < ?x) }"), ElementsAre(HasSubstr("not defined")));
  EXPECT_THAT(of_pattern("SELECT (SUM(STR(?o)) AS ?n) { ?s ?p ?o }"), ElementsAre(HasSubstr("SUM(STR(?o))")));
  EXPECT_THAT(of_pattern("VALUES ?a { :a UNDEF } ?s ?p ?o FILTER(?a < ?o)"), ElementsAre(HasSubstr("not defined")));
  options.parameters = {{"x", Term::literal("[")}};
  EXPECT_THAT(of_filter("REGEX(?o, ?x)"), ElementsAre(HasSubstr("[ is not closed")));
}

TEST_F(ExpressionWarnings, SpareWhatCanHold) {
  for (const char* condition : {"LANG(?o) = 'en-gb' && langMatches(LANG(?o), 'en-GB')", "UCASE(LANG(?o)) = 'EN'",
                                "?o < NOW() - 'P1D'^^xsd:duration", "xsd:date(?o) < NOW()", "?o = 'a'^^:unit",
                                "REGEX(?o, '(', 'q')", R"(REPLACE(?o, '\\b', '$1') != '')", "COALESCE(?s, 1) > 0",
                                "sameTerm(?o, 'x'^^xsd:integer)", "STR(?s) < STR(:b)", "?s IN (:a, ?o)"})
    EXPECT_THAT(of_filter(condition), ElementsAre()) << condition;
  for (const char* pattern :
       {"{ ?x :p 1 } UNION { :a :p ?x } FILTER(?x > 1)", "?s :p ?x OPTIONAL { ?x :p 1 } FILTER(?x > 1)",
        "?x :p* ?y FILTER(?x > 1)", "?s :p ?x MINUS { ?x :p 1 } FILTER(?x > 1)",
        "?s :p ?x FILTER EXISTS { OPTIONAL { ?x :p 1 } FILTER(?x > 1) }"})
    EXPECT_THAT(of_pattern(pattern), ElementsAre()) << pattern;
}

TEST_F(ExpressionWarnings, NameAVariableThatIsOutOfScopeUnlessItMayBecomeAParameter) {
  for (const std::string pattern : {"?s :p ?o FILTER(?x > 0)", "?s :p ?x { FILTER(?x > 0) }"}) {
    EXPECT_THAT(of_pattern(pattern), ElementsAre());
    database.answer("SELECT * { " + pattern + " }", options);
    EXPECT_THAT(std::exchange(warnings, {}), ElementsAre(HasSubstr("?x is never bound")));
  }
  database.answer(
      "SELECT ?s (COUNT(*) AS ?n) { ?s :p ?o FILTER(!BOUND(?x)) FILTER EXISTS { FILTER(?o != 1) } "
      "OPTIONAL { ?s :q ?y FILTER(?o != ?y) } } GROUP BY ?s HAVING(?n > 0 && MAX(?o) != 1)",
      options);
  EXPECT_THAT(warnings, ElementsAre());
}

TEST_F(ExpressionWarnings, TellOfADateThatHadNoOrderWithADateTimeOfTheData) {
  for (const Deployment& deployment : {Deployment{1}, {3, Partitioner::hash, 2}}) {
    const TestDatabase times(
        ":a :at '2020-06-01T10:00:00Z'^^xsd:dateTime . :b :at '2020-06-01T10:00:00+02:00'^^xsd:dateTime .", deployment);
    const auto rows_since = [&](const std::string& date) {
      return times.answer("SELECT ?s { ?s :at ?t FILTER(?t >= '" + date + "'^^xsd:date) }", options).rows.size();
    };
    EXPECT_EQ(rows_since("2020-01-01"), 1);
    EXPECT_THAT(std::exchange(warnings, {}), ElementsAre(HasSubstr("give the date a zone")));
    EXPECT_EQ(rows_since("2020-01-01Z"), 2);
    EXPECT_THAT(warnings, ElementsAre());
    // A time of day has no order with a date whatever their zones are.
    times.answer("ASK { ?s :at ?t FILTER(xsd:time(?t) < xsd:date(SUBSTR(STR(?t), 1, 10))) }", options);
    std::erase_if(warnings, [](const std::string& warning) { return warning.find("zone") == std::string::npos; });
    EXPECT_THAT(warnings, ElementsAre());
  }
}

TEST_F(ExpressionWarnings, ComeWithAReusedPlanAndWithAnUpdate) {
  for (const std::string tag : {"en-gb", "en-GB", "en-GB", "en-us"})
    database.answer("SELECT * { ?s :p ?o FILTER(LANG(?o) = '" + tag + "') }", options);
  EXPECT_THAT(std::exchange(warnings, {}), ElementsAre(HasSubstr("en-GB"), HasSubstr("en-GB")));
  database.database().update(full("DELETE { ?s ?p ?o } WHERE { ?s ?p ?o FILTER(LANG(?o) = 'en-GB') }"),
                             {.query = options});
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("en-GB")));
}

}  // namespace
}  // namespace asterism
