#include <fmt/core.h>
#include <gmock/gmock.h>

#include "frontend/sparql/written_parameter.h"
#include "tests/engine/test_database.h"

namespace asterism {
namespace {

constexpr std::string_view parameter_data = R"(
  :a :p :b , :c ; :q :b ; :v 1 , "x" . :b :p :c ; :v 01 . :c :p :a ; :q :c . :p :v 2 . [] :w 3 .
  :a { :a :p :c . :b :p :a } :g { :c :p :a })";

Term term_for(const std::string& text) {
  return terms_of({{"x", text}}, {{"", "http://example.org/"}}, "").at(0).second;
}

std::string replaced(std::string text, std::string_view placeholder, const std::string& term) {
  for (size_t at = 0; (at = text.find(placeholder, at)) != std::string::npos; at += term.size()) {
    text.replace(at, placeholder.size(), term);
  }
  return text;
}

PreparedQuery prepared(const TestDatabase& database, std::string_view query, const QueryOptions& options = {}) {
  return database.database().prepare(std::string(test_prologue).append(query), options);
}

reference::Answer answer_of(const PreparedQuery& query, const Parameters& parameters) {
  reference::AnswerSink sink;
  query.query(parameters, sink);
  return sink.answer();
}

struct ParameterCase {
  std::string query;  ///< Its parameter is `$x`.
  /// An equivalent, with `@` for the term. Needed only where the grammar allows no term in the place of `$x`.
  std::string equivalent = replaced(query, "$x", "@");
};

void expect_as_substituted(std::initializer_list<ParameterCase> cases, std::initializer_list<std::string> terms) {
  for (const Deployment& deployment : {Deployment{1}, {3, Partitioner::hash, 2}}) {
    const TestDatabase database(parameter_data, deployment);
    for (const ParameterCase& one : cases) {
      const PreparedQuery query = prepared(database, one.query, {.jit = JitTier::fast});
      for (const std::string& term : terms) {
        const reference::Answer expected = naive_answer(parameter_data, replaced(one.equivalent, "@", term));
        EXPECT_EQ(difference(expected, answer_of(query, {{"x", term_for(term)}})), std::nullopt)
            << one.query << " with " << term << " on " << deployment.shards << " shards";
      }
    }
  }
}

void expect_as_substituted(std::initializer_list<ParameterCase> cases) {
  expect_as_substituted(cases, {":absent", ":a", ":b", "1", ":c", "01", "'x'", "7", ":a"});
}

TEST(Parameters, ReachIntoOptionalMinusAndExists) {
  expect_as_substituted({{"SELECT ?s ?o { ?s :v [] OPTIONAL { ?s :p $x , ?o } }"},
                         {"SELECT ?s ?v { ?s :p [] OPTIONAL { ?s :v ?v FILTER(?v = $x) } }"},
                         {"SELECT ?s { ?s :v [] MINUS { ?s :p $x } }"},
                         {"SELECT ?s { ?s :v [] FILTER NOT EXISTS { ?s ?p $x } }"},
                         {"ASK { FILTER EXISTS { { $x :q ?o } UNION { ?s :v $x } } }"}});
}

TEST(Parameters, CountAsVariablesThatTheSidesOfMinusShare) {
  expect_as_substituted(
      {{"SELECT ?o { $x :p ?o MINUS { $x :q ?other } }", "SELECT ?o { @ :p ?o FILTER NOT EXISTS { @ :q ?other } }"}});
}

TEST(Parameters, AreBoundInExpressions) {
  expect_as_substituted({{"SELECT ?s { ?s :q ?o OPTIONAL { ?s :none $x } FILTER BOUND($x) }", "SELECT ?s { ?s :q ?o }"},
                         {"SELECT ?y ?z { BIND($x + 1 AS ?y) BIND(COALESCE($x, 0) AS ?z) }"},
                         {"SELECT ?s { ?s ?p ?o FILTER(?o IN ($x, :b) && !sameTerm(?s, $x)) }"},
                         {"SELECT ?o { [] :p ?o } ORDER BY DESC(?o = $x) ?o"}});
}

TEST(Parameters, ShowInTheirColumn) {
  expect_as_substituted({{"SELECT $x ?o { $x :p ?o }", "SELECT (@ AS ?x) ?o { @ :p ?o }"},
                         {"SELECT * { ?s ?p $x }", "SELECT ?s ?p (@ AS ?x) { ?s ?p @ }"},
                         {"SELECT DISTINCT $x { ?s :p ?o } ORDER BY $x", "SELECT (@ AS ?x) {}"}});
}

TEST(Parameters, AsKeysMakeOneGroupOrNone) {
  expect_as_substituted({{"SELECT $x (COUNT(*) AS ?n) { $x :p ?o } GROUP BY $x",
                          "SELECT (@ AS ?x) (COUNT(*) AS ?n) { @ :p ?o } HAVING (COUNT(*) > 0)"},
                         {"SELECT ?s (COUNT($x) AS ?n) (MAX($x) AS ?most) { ?s :p ?o } GROUP BY ?s"},
                         {"SELECT ?s { ?s :p ?o } GROUP BY ?s HAVING (COUNT(*) = $x)"}});
}

TEST(Parameters, SelectTheRowsOfValuesThatAgreeWithThem) {
  const std::string rows = "{ (:a 1) (:b 2) (UNDEF 3) (1 4) (:a 5) }";
  const std::string equivalent = "SELECT ?n { VALUES (?y ?n) " + rows + " FILTER(!BOUND(?y) || sameTerm(?y, @)) }";
  expect_as_substituted(
      {{"SELECT ?n { VALUES ($x ?n) " + rows + " }", equivalent}, {"SELECT ?n {} VALUES ($x ?n) " + rows, equivalent}});
}

TEST(Parameters, ReachIntoSubqueriesWhetherProjectedOrNot) {
  expect_as_substituted({{"SELECT ?n { { SELECT (COUNT(*) AS ?n) { $x :p ?o } } }"},
                         {"SELECT ?s ?o { ?s :p $x { SELECT DISTINCT ?o { $x :p ?o } } }"},
                         {"SELECT ?o { { SELECT $x ?o { $x :p ?o } ORDER BY ?o LIMIT 1 } }",
                          "SELECT ?o { @ :p ?o } ORDER BY ?o LIMIT 1"}});
}

TEST(Parameters, AtTheEndOfAPathAreConstantsThatMatchThemselves) {
  expect_as_substituted({{"SELECT ?o { $x :p* ?o }"},
                         {"SELECT ?s { ?s (:q|:v)? $x }"},
                         {"SELECT ?s { ?s :p+/:v $x }"},
                         {"ASK { $x :q+ $x }"},
                         {"ASK { $x :none* :a }"}});
}

TEST(Parameters, NamePropertiesAndGraphs) {
  expect_as_substituted({{"SELECT ?s ?o { ?s $x ?o }"},
                         {"SELECT ?s ?v { ?s $x [] . $x :v ?v }"},
                         {"SELECT ?s ?o { GRAPH $x { ?s :p ?o } }"},
                         {"SELECT ?g { GRAPH ?g { $x :p ?o } }"},
                         {"ASK { GRAPH $x {} }"},
                         {"SELECT ?s FROM NAMED :g { GRAPH $x { ?s :p ?o } }"}},
                        {":absent", ":p", ":q", ":a", ":g", ":v", ":p"});
}

TEST(Parameters, ThatAreLiteralsMatchNoPropertyAndNoGraph) {
  expect_as_substituted(
      {{"ASK { ?s $x ?o }", "ASK { FILTER(false) }"}, {"ASK { GRAPH $x {} }", "ASK { FILTER(false) }"}},
      {"1", "'http://example.org/p'", "'http://example.org/g'"});
}

TEST(Parameters, ReachIntoTemplatesAndDescriptions) {
  expect_as_substituted({{"CONSTRUCT { $x :to ?o . ?o :from $x } { ?s :q ?o }"}, {"CONSTRUCT WHERE { $x :p ?o }"}});
  expect_as_substituted({{"DESCRIBE $x"}, {"DESCRIBE $x ?o { $x :q ?o }"}}, {":absent", ":a", ":b", ":c"});
}

TEST(Parameters, MayBeBlankNodesOfAnEarlierResult) {
  const TestDatabase database(parameter_data);
  const Term blank = *database.answer("SELECT ?s { ?s :w 3 }").rows.at(0).at(0);
  EXPECT_EQ(database.value("SELECT ?o { ?s ?p ?o }", {.parameters = {{"s", blank}}}), "3");
  EXPECT_EQ(database.value("SELECT ?o { ?s ?p ?o }", {.parameters = {{"s", Term::blank("other")}}}), "0 rows");
  const auto built = database.answer("CONSTRUCT { ?s :is 1 } {}", {.parameters = {{"s", blank}}});
  EXPECT_EQ(built.rows.at(0).at(0), blank);
}

TEST(Parameters, NeedAVariableThatNothingAssigns) {
  const TestDatabase database(parameter_data);
  const QueryOptions options{.parameters = {{"x", term_for("1")}}};
  for (const char* query : {"ASK { ?s ?p ?o }", "ASK { _:x ?p ?o }", "ASK { BIND(1 AS ?x) }", "SELECT (1 AS ?x) {}",
                            "SELECT (COUNT(*) AS ?x) {}", "SELECT ?x { ?s ?p ?o } GROUP BY (STR(?s) AS ?x)",
                            "ASK { { SELECT (1 AS ?x) {} } }"}) {
    const Error error = database.failure(query, options);
    EXPECT_EQ(error.kind(), ErrorKind::usage) << query;
    EXPECT_THAT(error.what(), testing::HasSubstr("?x")) << query;
  }
}

TEST(PreparedQueries, ListEachNamedVariableOnce) {
  const TestDatabase database(parameter_data);
  EXPECT_THAT(prepared(database, "SELECT ?b { ?a :p/:q [] , ?b { SELECT ?c { ?a ?c $d } } }").variables(),
              testing::ElementsAre("b", "a", "c", "d"));
}

TEST(PreparedQueries, TakeDefaultsFromTheirOptions) {
  const TestDatabase database(parameter_data);
  const PreparedQuery query = prepared(database, "SELECT ?o { ?s :q ?o }", {.parameters = {{"s", term_for(":a")}}});
  EXPECT_EQ(answer_of(query, {}).rows, TermRows{{term_for(":b")}});
  EXPECT_EQ(answer_of(query, {{"s", term_for(":c")}}).rows, TermRows{{term_for(":c")}});
  EXPECT_EQ(answer_of(query, {{"o", term_for(":c")}}).rows, TermRows{});
}

TEST(PreparedQueries, GiveEachThreadTheAnswerForItsOwnTerms) {
  constexpr size_t edges = 40;
  for (const Deployment& deployment : {Deployment{1}, {3, Partitioner::hash, 2}}) {
    const TestDatabase database(chain_of(edges), deployment);
    const PreparedQuery query = prepared(database, "SELECT (COUNT(*) + MAX($add) AS ?n) { $from :p* ?to }");
    std::vector<std::jthread> threads;
    threads.reserve(6);
    for (size_t thread = 0; thread < 6; ++thread) {
      threads.emplace_back([&, thread] {
        for (size_t run = 0; run < 20; ++run) {
          const size_t from = (thread * 7 + run * 3) % (edges + 5);
          const Parameters terms{{"from", term_for(fmt::format(":n{}", from))},
                                 {"add", term_for(std::to_string(1000 * thread))}};
          EXPECT_EQ(answer_of(query, terms).rows.at(0).at(0)->text,
                    std::to_string(1000 * thread + 1 + edges - std::min(from, edges)));
        }
      });
    }
  }
}

}  // namespace
}  // namespace asterism
