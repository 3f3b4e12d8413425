// Wikidata's dialect, and DESCRIBE's bounded description.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/engine/test_database.h"

namespace asterism {
namespace {

constexpr std::string_view wikidata_sample = R"(
  PREFIX wd: <http://www.wikidata.org/entity/> PREFIX wdt: <http://www.wikidata.org/prop/direct/>
  PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> PREFIX skos: <http://www.w3.org/2004/02/skos/core#>
  wd:Q1 wdt:P31 wd:Q9 ; rdfs:label "cat"@en, "Katze"@de ; skos:altLabel "puss"@en ; wdt:P2 wd:Q2 ;
    <http://schema.org/description> "a pet"@en .
  wd:Q2 wdt:P31 wd:Q9 ; rdfs:label "Hund"@de ; wdt:P2 5 .
  wd:Q3 wdt:P31 wd:Q9 ; rdfs:label "chien"@fr .)";

void expect_in_wikidata(std::string_view query, const std::string& rows) {
  for (const uint32_t shards : {1, 3}) {
    const reference::Answer answer =
        TestDatabase(wikidata_sample, {shards}).answer(query, {.dialect = Dialect::wikidata});
    EXPECT_EQ(difference(naive_answer("", "SELECT * { VALUES " + rows + " }"), answer), std::nullopt) << query;
  }
}

TEST(WikidataDialect, FillsInVariablesByTheirNamesInTheOrderOfTheLanguages) {
  expect_in_wikidata(R"(SELECT ?xLabel ?xAltLabel ?xDescription ?yLabel {
      SERVICE wikibase:label { bd:serviceParam wikibase:language "[AUTO_LANGUAGE],en, DE" }
      hint:Query hint:optimizer "None" . ?x wdt:P31 wd:Q9 . hint:Prior hint:runFirst true OPTIONAL { ?x wdt:P2 ?y } })",
                     R"((?xLabel ?xAltLabel ?xDescription ?yLabel) {
      ("cat"@en "puss"@en "a pet"@en "Hund"@de) ("Hund"@de UNDEF UNDEF "5") ("Q3" UNDEF UNDEF UNDEF) })");
}

TEST(WikidataDialect, GivesListedLabelsToFiltersAndGroups) {
  expect_in_wikidata(R"(SELECT ?name (COUNT(*) AS ?xLabel) { ?x wdt:P31 ?c
      SERVICE wikibase:label { bd:serviceParam wikibase:language "de" . ?x rdfs:label ?name }
      MINUS { ?x wdt:P2 5 } FILTER(?name != "Q3") } GROUP BY ?name)",
                     R"((?name ?xLabel) { ("Katze"@de 1) })");
}

TEST(WikidataDialect, GivesLabelsToBindOrderAndGroupsAndKeepsOneThatIsBound) {
  const std::string service = "SERVICE wikibase:label { bd:serviceParam wikibase:language 'en' . ";
  expect_in_wikidata("SELECT ?u { ?x wdt:P2 wd:Q2 " + service + "?x rdfs:label ?l } BIND(UCASE(?l) AS ?u) }",
                     "?u { 'CAT'@en }");
  expect_in_wikidata("SELECT ?l { ?x wdt:P31 ?c OPTIONAL { ?x rdfs:label ?l FILTER(LANG(?l) = 'de') } " + service +
                         "?x rdfs:label ?l } }",
                     "?l { 'Katze'@de 'Hund'@de 'Q3' }");
  expect_in_wikidata("SELECT (COUNT(*) AS ?n) { ?x wdt:P31 ?c " + service + "} } GROUP BY ?xLabel", "?n { 1 1 1 }");
  expect_in_wikidata("SELECT ?y { ?x wdt:P2 ?y " + service + "} } ORDER BY STR(?xLabel) LIMIT 1", "?y { 5 }");
}

TEST(WikidataDialect, IsNamedByWhatFailsWithoutIt) {
  const TestDatabase data("");
  using testing::HasSubstr;
  EXPECT_THAT(data.failure("ASK { ?x wdt:P31 ?y }").what(), HasSubstr("--dialect wikidata"));
  EXPECT_THAT(data.failure("ASK { SERVICE <http://wikiba.se/ontology#label> {} }").what(),
              HasSubstr("--dialect wikidata"));
  EXPECT_THAT(data.failure("ASK { SERVICE wikibase:around {} }", {.dialect = Dialect::wikidata}).what(),
              HasSubstr("ontology#around> is not supported"));
}

TEST(BoundedDescription, FollowsBlankNodesOnceEachAndNoIri) {
  const std::string described = ":a :p _:x, :b . _:x :q _:y . _:y :q _:x, :b ; :list (1 2 [ :r 3 ]) .";
  const reference::Answer expected = naive_answer(described, "CONSTRUCT WHERE { ?s ?p ?o }");
  for (const Deployment& deployment : {Deployment{1}, {3, Partitioner::hash, 2}}) {
    const TestDatabase data(described + ":b :p [ :q 4 ] . :g { _:x :q 5 }", deployment);
    for (const char* query : {"DESCRIBE :a", "DESCRIBE :a ?x { :a :p ?x FILTER isBlank(?x) }"})
      EXPECT_EQ(difference(expected, data.answer(query, {.describe = Describe::cbd})), std::nullopt) << query;
    EXPECT_EQ(data.answer("DESCRIBE :a").rows.size(), 2);
  }
}

}  // namespace
}  // namespace asterism
