#include <gmock/gmock.h>

#include "frontend/sparql/variables.h"
#include "tests/frontend/sparql/parsing.h"

namespace asterism::parsing {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

TEST(SparqlTranslation, FiltersApplyToTheWholeGroupAndDoNotEndABasicPattern) {
  EXPECT_EQ(group_of("FILTER(?a) ?a :p _:b FILTER(?c && ?d) _:b :q ?c"),
            "Filter({?a :p _:b . _:b :q ?c}, ?a && ?c && ?d)");
}

TEST(SparqlTranslation, OnlyAnOptionalsOwnFiltersBecomeItsCondition) {
  EXPECT_EQ(group_of("?a :p ?b OPTIONAL { ?b :q ?c FILTER(?a) }"), "LeftJoin({?a :p ?b}, {?b :q ?c}, ?a)");
  EXPECT_EQ(group_of("?a :p ?b OPTIONAL {{ ?b :q ?c FILTER(?a) }}"), "LeftJoin({?a :p ?b}, Filter({?b :q ?c}, ?a))");
}

TEST(SparqlTranslation, OptionalMinusAndBindTakeAllThatPrecedesThem) {
  EXPECT_EQ(group_of("?a :p 1 {?a :p 2} MINUS {?a :p 3} BIND(1 AS ?b) ?b :p 4"),
            "Join(Extend(Minus(Join({?a :p 1}, {?a :p 2}), {?a :p 3}), ?b, 1), {?b :p 4})");
  EXPECT_EQ(group_of("OPTIONAL {?a :p 1}"), "LeftJoin({}, {?a :p 1})");
}

TEST(SparqlTranslation, JoinsAndUnionsAreFlat) {
  EXPECT_EQ(group_of("{} {{?a :p 1} {?a :p 2}} GRAPH ?g {}"), "Join({?a :p 1}, {?a :p 2}, Graph(?g, {}))");
  EXPECT_EQ(group_of("{?a :p 1} UNION {} UNION {?a :p 3}"), "Union({?a :p 1}, {}, {?a :p 3})");
}

TEST(SparqlTranslation, AbbreviationsAreWrittenOut) {
  EXPECT_EQ(group_of("?a :p 1, 2 ;; :q [ :r ?b ] ; ."), "{?a :p 1 . ?a :p 2 . _:blank#1 :r ?b . ?a :q _:blank#1}");
  const Query query = parse("PREFIX r: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> ASK { (1 ()) a ?c }");
  EXPECT_EQ(to_text(*query.select.input, query),
            "{_:list#1 r:first 1 . _:list#1 r:rest _:list#2 . _:list#2 r:first r:nil . _:list#2 r:rest r:nil . "
            "_:list#1 r:type ?c}");
}

TEST(SparqlTranslation, ANegatedSetIsSplitByDirection) {
  EXPECT_EQ(group_of("?a !(:p|^:q|:r) ?b"), "{?a !(:p|:r)|^!:q ?b}");
  EXPECT_EQ(group_of("?a !^:q ?b"), "{?a ^!:q ?b}");
}

TEST(SparqlTranslation, APathOfOneIriIsATriple) {
  EXPECT_EQ(std::get<algebra::Basic>(parse("ASK { ?a ((:p)) ?b }").select.input->form).triples.size(), 1);
}

TEST(SparqlTranslation, CountedRepetitionHasFourForms) {
  EXPECT_EQ(group_of("?a :p{2}/:p{2,3}/:p{2,}/:p{,3} ?b"), "{?a :p{2}/:p{2,3}/:p{2,}/:p{0,3} ?b}");
}

TEST(SparqlTranslation, TheLongestTokenWins) {
  EXPECT_EQ(group_of("?a :p+1. ?a :p?b.?a :p? ?b"), "{?a :p \"+1\"^^xsd:integer . ?a :p ?b . ?a :p? ?b}");
  EXPECT_EQ(group_of("FILTER(?a -1*2 +3 < -4)"), "Filter({}, ?a - 1 * 2 + 3 < -4)");
  EXPECT_EQ(group_of(":a.b :p 1.e0, .5, TRUE.:a :p :b."),
            "{:a.b :p \"1.e0\"^^xsd:double . :a.b :p \".5\"^^xsd:decimal . :a.b :p true . :a :p :b}");
  EXPECT_EQ(algebra_of("ASK{}LIMIT1"), "Select({}, [], LIMIT 1)");
}

TEST(SparqlTranslation, EscapesAreDecodedOnce) {
  EXPECT_EQ(group_of(R"(:a\~%41 <http://e/\u0070> '''a'\t\u00e9\\u0041
'''@EN-us, ""^^xsd:string)"),
            R"({<http://e/a~%41> :p "a'\té\\u0041\n"@en-us . <http://e/a~%41> :p ""})");
}

TEST(SparqlTranslation, LaterDeclarationsBuildOnEarlierOnes) {
  const Query query = parse_query(
      "\xEF\xBB\xBF"
      "BASE <b/> PREFIX p: <x> PREFIX p: <../y#> DESCRIBE p:z <c> FROM <d> FROM NAMED <e>",
      {.base = "http://e/a/"});
  EXPECT_THAT(query.described, ElementsAre(Node(Term::iri("http://e/a/y#z")), Node(Term::iri("http://e/a/b/c"))));
  EXPECT_EQ(query.prefixes.size(), 1);
  EXPECT_THAT(query.dataset->default_graphs, ElementsAre("http://e/a/b/d"));
  EXPECT_THAT(query.dataset->named_graphs, ElementsAre("http://e/a/b/e"));
}

TEST(SparqlTranslation, StarListsTheVariablesInScopeAsTheyAppear) {
  EXPECT_THAT(algebra_of("SELECT * { {SELECT ?z {?a :p ?z}} ?y :p+ [] . $x :p ?a MINUS {?m :p ?y} "
                         "FILTER EXISTS {?e :p ?f} } VALUES ?v {}"),
              testing::EndsWith("[?z ?y ?x ?a ?v])"));
}

TEST(SparqlTranslation, ModifiersApplyInTheStandardsOrder) {
  EXPECT_EQ(
      algebra_of("SELECT DISTINCT ?k (COUNT(DISTINCT *) AS ?n) (?n + 1 AS ?m) { ?a :p ?b } GROUP BY (STR(?a) AS ?k) "
                 "HAVING (SUM(?b) > 1) ORDER BY DESC(?m) OFFSET 2 LIMIT 3 VALUES ?k { 'x' UNDEF }"),
      "Select(Extend(Extend(Join(Filter(Group(Extend({?a :p ?b}, ?k, STR(?a)), [?k], COUNT(DISTINCT *) AS "
      "_:count#1, SUM(?b) AS _:sum#2), _:sum#2 > 1), Values([?k], [[\"x\"] [UNDEF]])), ?n, _:count#1), ?m, "
      "?n + 1), [?k ?n ?m], DESC(?m), DISTINCT, OFFSET 2, LIMIT 3)");
}

TEST(SparqlTranslation, HavingAndOrderSampleWhatGroupingHides) {
  EXPECT_EQ(algebra_of("SELECT ?a { ?a :p ?b } GROUP BY (?a) ?a HAVING (?b) ORDER BY ?b ?a"),
            "Select(Filter(Group({?a :p ?b}, [?a], SAMPLE(?b) AS _:sample#1), _:sample#1), [?a], ASC(_:sample#1), "
            "ASC(?a))");
}

TEST(SparqlTranslation, AHugeLimitAndOffsetCanStillBeAdded) {
  const Query query = parse("ASK {} LIMIT 99999999999999999999999 OFFSET 18446744073709551615");
  EXPECT_EQ(query.select.limit, INT64_MAX);
  EXPECT_EQ(query.select.offset, INT64_MAX);
}

TEST(SparqlTranslation, ASubquerySharesOnlyWhatItProjects) {
  for (const std::string subquery : {"SELECT (?a AS ?c) ?a { ?a :p ?b }", "SELECT * { ?a :p ?c FILTER(?b) }",
                                     "SELECT ?a ?c { SELECT ?a ?b { ?a :p ?b } }"}) {
    const Query query = parse("SELECT ?a ?b { ?a :p ?b {" + subquery + "} }");
    const std::vector<Variable> inner = mentioned_variables(std::get<algebra::Join>(query.select.input->form).parts[1]);
    EXPECT_EQ(inner.size(), 3) << subquery;
    EXPECT_THAT(inner, testing::Contains(query.select.projection[0])) << subquery;
    EXPECT_THAT(inner, testing::Not(testing::Contains(query.select.projection[1]))) << subquery;
  }
}

TEST(SparqlTranslation, ATemplatesBlankNodesAreTerms) {
  for (const char* text : {"CONSTRUCT { _:x :p ?a, _:x } { _:x :p ?a, ?b }", "CONSTRUCT WHERE { _:x :p ?a, _:x }"}) {
    const Query query = parse(text);
    ASSERT_EQ(query.construct_template.size(), 2);
    EXPECT_EQ(std::get<Term>(query.construct_template[0].subject).kind, TermKind::blank);
    EXPECT_EQ(query.construct_template[0].subject, query.construct_template[1].object);
    EXPECT_THAT(query.select.projection, ElementsAre(std::get<Variable>(query.construct_template[0].object)));
    EXPECT_TRUE(
        std::holds_alternative<Variable>(std::get<algebra::Basic>(query.select.input->form).triples[0].subject));
  }
}

TEST(SparqlTranslation, WhatCanNeverHaveAValueGetsOneWarning) {
  EXPECT_THAT(parse("ASK { FILTER(:f(1) || :f() || xsd:integer(1)) }").warnings,
              ElementsAre(HasSubstr("<http://e/f> is unknown")));
  EXPECT_THAT(parse("ASK { FILTER xsd:integer(1, 2) }").warnings, ElementsAre(HasSubstr("takes 1 argument")));
  EXPECT_THAT(parse("ASK { SERVICE :s { FILTER(:f(1)) } }").warnings, ElementsAre());
}

std::string names_of(const std::vector<Variable>& variables, const Query& query) {
  std::string names;
  for (const Variable variable : variables) names += to_text(variable, query);
  return names;
}

TEST(SparqlVariables, ScopeLeavesOutWhatIsOnlyMentioned) {
  const Query query = parse(
      "ASK { ?a :p+ _:b OPTIONAL { GRAPH ?c {} FILTER(?d) } MINUS { ?e ?f 1 } BIND(?g AS ?h) "
      "FILTER NOT EXISTS { ?i :p 1 } { VALUES ?j {} } UNION { SELECT ?k { ?k :p ?l } } }");
  EXPECT_EQ(names_of(in_scope_variables(*query.select.input), query), "?a_:b?c?h?j?k");
  EXPECT_EQ(names_of(mentioned_variables(*query.select.input), query), "?a_:b?c?d?e?f?g?h?i?j?k?l");
  EXPECT_EQ(names_of(mentioned_variables(std::get<algebra::Filter>(query.select.input->form).condition), query), "?i");
}

TEST(SparqlVariables, AGroupBindsOnlyItsKeysAndAggregates) {
  const Query query = parse("ASK { ?a :p ?b } GROUP BY ?a ORDER BY MAX(?b)");
  EXPECT_EQ(names_of(in_scope_variables(*query.select.input), query), "?a_:max#1");
}

TEST(SparqlPrinter, ExpressionsKeepJustTheParenthesesThatTheyNeed) {
  for (const std::string text : {"?a - (?b - 1) - 2.5", "(?a + 1) * -(?b / 2)", "(?a || ?b) && !(?a = 1)",
                                 "(?a < 1) = true", "?a NOT IN (1, \"x\"@en) || ?a IN ()", "xsd:integer(:f(?a, :b))",
                                 "IF(BOUND(?a), SHA256(?a), NOW())", "!EXISTS {?a :p <http://e/a/b>}"}) {
    EXPECT_EQ(group_of("FILTER(" + text + ")"), "Filter({}, " + text + ")");
  }
}

TEST(SparqlPrinter, PathsKeepJustTheParenthesesThatTheyNeed) {
  for (const std::string text : {":p/:q|:r", ":p/(:q|:r)", "^:p*", "(^:p)*", "^(^:p)", "(:p+)?", "!()+/^(:p/:q)"}) {
    EXPECT_EQ(group_of("?a " + text + " ?b"), "{?a " + text + " ?b}");
  }
}

TEST(SparqlPrinter, EveryFunctionHasAName) {
  for (uint8_t i = 0; i < static_cast<uint8_t>(Function::unknown); ++i) {
    EXPECT_NE(function_name(static_cast<Function>(i)), function_name(Function::unknown)) << int{i};
  }
}

}  // namespace
}  // namespace asterism::parsing
