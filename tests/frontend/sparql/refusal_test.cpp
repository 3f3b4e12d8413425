#include <gmock/gmock.h>

#include <random>
#include <utility>

#include "tests/frontend/sparql/parsing.h"

namespace asterism::parsing {
namespace {

using testing::HasSubstr;

TEST(SparqlErrors, ThePlaceIsTheSameForEveryKindOfLineEnd) {
  for (const char* line_end : {"\n", "\r\n", "\r"}) {
    std::string text;
    for (const char* line : {"ASK { # comment", "", "  ?é :p ; ", "}"}) text.append(line).append(line_end);
    const TextLocation place = error_of(text).location().value();
    EXPECT_EQ(place.file, "query");
    EXPECT_EQ(place.line, 3);
    EXPECT_EQ(place.column, 9);
    EXPECT_EQ(place.line_text, "  ?é :p ; ");
  }
}

TEST(SparqlErrors, AnEarlyEndIsShownAfterTheLastToken) {
  EXPECT_EQ(
      error_of("ASK { ?a :p ?b\n\n").describe(),
      "query:1:15: expected '.', ';', ',' or '}', found the end of the query\n  ASK { ?a :p ?b\n                ^");
}

TEST(SparqlErrors, EachMistakeIsNamed) {
  const std::vector<std::pair<const char*, const char*>> mistakes = {
      {"", "expected SELECT, ASK"},
      {"PREFIX a: <a:> insert data {}", "this is a SPARQL Update (insert), not a query"},
      {"SELECT * WITH { SELECT * {} } AS %x WHERE { INCLUDE %x }", "named subqueries (WITH"},
      {"ASK { INCLUDE %x }", "named subqueries (WITH"},
      {"ASK { << ?s ?p ?o >> :q 1 }", "RDF-star"},
      {"ASK { BIND(<<(:s :p :o)>> AS ?t) }", "RDF-star"},
      {"ASK { ?s :p <<<a:s> <a:p> <a:o>>> }", "RDF-star"},
      {"ASK { ?s ?p ?o {| :q 1 |} }", "RDF-star"},
      {"ASK { ?s ?p ?o LATERAL { ?o ?q ?z } }", "LATERAL is not supported"},
      {"SELECTT * {}", "found 'SELECTT'"},
      {"ASK { SERVICE <urn:asterism:path:longest> { ?a :p ?b } }", "there is no service path:longest"},
      {"ASK { SERVICE <urn:asterism:path:shortest> { ?a :p ?b . ?b :p ?c } }", "exactly one pattern"},
      {"ASK { SERVICE <urn:asterism:path:shortest> { ?a ?p ?b } }", "and no variable"},
      {"ASK { SERVICE <urn:asterism:path:shortest> { ?a :p ?b FILTER(?a) } }", "only triple patterns"},
      {"ASK { SERVICE <urn:asterism:path:shortest> { ?a :p ?b . [] <urn:asterism:path:size> ?n } }", "no path:size"},
      {"ASK { SERVICE <urn:asterism:path:shortest> { ?a :p ?b ; <urn:asterism:path:id> ?n } }", "must be a blank node"},
      {"ASK { SERVICE <urn:asterism:path:shortest> { ?a :p ?b . [] <urn:asterism:path:maxLength> -1 } }",
       "whole number"},
      {"ASK { ?a rdfs:label ?b }", "PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>"},
      {"ASK { ?a mine:p ?b }", "'mine:' is not declared"},
      {"@prefix a: <a:> . ASK {}", "without '@'"},
      {"ASK { ?a <p> ?b }", "there is no base"},
      {"ASK { ?a <http://e/a b> ?b }", "holds no space"},
      {R"(ASK { ?a <http://e/\u0020> ?b })", "even as an escape"},
      {"ASK { ?a :p 'b\n' }", "not closed on its line"},
      {"ASK { ?a :p '''b\\", "never closed"},
      {R"(ASK { ?a :p '\d' })", "unknown escape"},
      {R"(ASK { ?a :p '\u12' })", "4 hexadecimal digits"},
      {R"(ASK { ?a :p '\uD800' })", "not a Unicode character"},
      {R"(ASK { ?a\u0078 :p 1 })", "only in strings"},
      {"ASK { ?a :p '\xE9' }", "UTF-8"},
      {"ASK {\xC2\xA0}", "U+00A0"},
      {"ASK { ?a A ?b }", "expected a property"},
      {"ASK { ?a :p{3,2} ?b }", "least repetition is above the most"},
      {"ASK { ?a :p{,} ?b }", "expected a whole number"},
      {"ASK { ?a :p ?b ?c :p ?d }", "expected '.'"},
      {"ASK { _:a :p 1 BIND(1 AS ?b) _:a :p 2 }", "another basic graph pattern"},
      {"ASK { _:a :p 1 FILTER EXISTS { _:a :p 2 } }", "another basic graph pattern"},
      {"ASK { OPTIONAL { ?a :p 1 } BIND(1 AS ?a) }", "?a is already in scope"},
      {"ASK { VALUES (?a ?a) {} }", "?a twice"},
      {"ASK { VALUES (?a ?b) { (1) } }", "has 1 for 2"},
      {"ASK { FILTER SUBSTR('a') }", "SUBSTR takes 2 or 3 arguments, not 1"},
      {"ASK { FILTER BOUND(1) }", "expected a variable"},
      {"ASK { FILTER(COUNT(*) > 1) }", "COUNT is an aggregate"},
      {"ASK {} GROUP BY MAX(?a)", "MAX is an aggregate"},
      {"ASK {} HAVING EXISTS { FILTER(MIN(?a)) }", "MIN is an aggregate"},
      {"ASK { ?a :p ?b } GROUP BY (1 AS ?a)", "?a is already in scope"},
      {"ASK {} LIMIT 1 LIMIT 2", "expected the end of the query"},
      {"ASK {} LIMIT -1", "without a sign"},
      {"SELECT (SUM(AVG(?a)) AS ?b) {}", "AVG is an aggregate"},
      {"SELECT (:f(DISTINCT ?a) AS ?b) {}", "custom aggregates are not supported"},
      {"SELECT COUNT(*) {}", "needs parentheses and a name"},
      {"SELECT ?a (1 AS ?a) {}", "?a is already in scope"},
      {"SELECT (1 AS ?a) {} VALUES ?a { 1 }", "?a is already in scope"},
      {"SELECT (1 AS ?a) { ?a :p ?b } GROUP BY ?a", "?a is already in scope"},
      {"SELECT (?b + COUNT(*) AS ?c) { ?a :p ?b } GROUP BY ?a", "?b is neither grouped nor aggregated"},
      {"SELECT ?a { ?a :p ?b } ORDER BY COUNT(*)", "?a is neither grouped nor aggregated"},
      {"SELECT * { ?a :p ?b } HAVING (COUNT(*) > 1)", "SELECT * cannot be used"},
      {"CONSTRUCT WHERE { ?a :p+ ?b }", "cannot hold a property path"},
  };
  for (const auto& [text, cause] : mistakes) {
    EXPECT_THAT(message_of(text), HasSubstr(cause)) << text;
    EXPECT_EQ(error_of(text).kind(), ErrorKind::bad_input) << text;
  }
}

TEST(SparqlErrors, AVariableThatIsOutOfScopeMayBeAssigned) {
  for (const char* text :
       {"ASK { MINUS { ?a :p 1 } BIND(1 AS ?a) }", "ASK { FILTER EXISTS { ?a :p 1 } BIND(1 AS ?a) }",
        "ASK { { SELECT ?b { ?a :p ?b } } BIND(1 AS ?a) }", "CONSTRUCT { ?a :p 1 } { BIND(1 AS ?a) }",
        "SELECT (SUM(?b) AS ?b) { ?a :p ?b } GROUP BY ?a"}) {
    EXPECT_EQ(message_of(text), "accepted") << text;
  }
}

TEST(SparqlErrors, DamagedQueriesAreAcceptedOrRefusedWithAPlace) {
  const std::string whole =
      R"(BASE <http://e/> PREFIX é: <\u0061> SELECT DISTINCT ?a (GROUP_CONCAT(?b; SEPARATOR='''\t''') AS ?c) FROM :g {)"
      R"( ?a !(^a|:p%41)*/é:q{1,2} [ :r (1.e0 -.5 "x"@en-us _:b) ] OPTIONAL { GRAPH ?g { SELECT * { ?a ?b 'y'^^:t } } })"
      R"( FILTER(?a NOT IN (1 +2) || NOT EXISTS { VALUES (?a) { (UNDEF) } }) } GROUP BY ?a ORDER BY DESC(?c) LIMIT 1 #)";
  ASSERT_EQ(message_of(whole), "accepted");
  std::mt19937 random(1);
  for (int round = 0; round < 5'000; ++round) {
    std::string text = whole;
    text.replace(random() % text.size(), random() % 4, whole.substr(random() % whole.size(), random() % 6));
    if (round % 2 == 0) text.resize(random() % text.size());
    const Error error = error_of(text);
    EXPECT_TRUE(error.location() || error.what() == std::string("accepted")) << text;
  }
}

}  // namespace
}  // namespace asterism::parsing
