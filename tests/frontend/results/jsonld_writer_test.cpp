#include <gtest/gtest.h>

#include "frontend/vocabulary.h"
#include "tests/frontend/results/written_result.h"
#include "tests/support/isomorphism.h"

namespace asterism {
namespace {

TEST(ResultWriter, JsonLdHasEachKeyOnceInAnObject) {
  const Term s = Term::iri("a:s"), p = Term::iri("a:p"), q = Term::iri("a:q");
  const ResultHeader graph{ResultKind::graph, {"s", "p", "o"}};
  EXPECT_EQ(written(ResultFormat::jsonld, graph, {}), "[\n]\n");
  EXPECT_EQ(written(ResultFormat::jsonld, graph,
                    {{s, p, s}, {s, p, Term::blank("b")}, {s, q, Term::tagged("x", "en")}, {s, p, q}}),
            R"([
{"@id":"a:s","a:p":[{"@id":"a:s"},{"@id":"_:b"}],"a:q":[{"@value":"x","@language":"en"}]},
{"@id":"a:s","a:p":[{"@id":"a:q"}]}
]
)");
}

TEST(ResultWriter, JsonLdReadsBackAsTheSameGraph) {
  const std::vector<Term> objects{Term::iri("http://example.org/é#x"),
                                  Term::blank("b.1"),
                                  Term::literal(""),
                                  Term::literal(std::string("\"\\\n\0\x7F@id", 8) + std::string(300, 'x')),
                                  Term::tagged("x", "en-gb"),
                                  Term::literal("007", vocabulary::xsd_integer),
                                  Term::literal("1.50", vocabulary::xsd_double),
                                  Term::literal("{ }", "http://www.w3.org/1999/02/22-rdf-syntax-ns#JSON")};
  TermRows rows;
  // These fill several pieces of output, with more predicates than one object takes.
  for (size_t i = 0; i < 3000; ++i) {
    const Term predicate =
        Term::iri(i % 2 == 0 ? "http://example.org/p" + std::to_string(i) : std::string(vocabulary::rdf_type));
    rows.push_back(
        {objects[i / 1500], i < 200 ? Term::iri("a:" + std::to_string(i)) : predicate, objects[i % objects.size()]});
  }
  const std::string text = written(ResultFormat::jsonld, {ResultKind::graph, {"s", "p", "o"}}, rows);
  EXPECT_TRUE(isomorphic(distinct_rows(read_statements({{.path = "a", .content = text}}, {.strict = true})),
                         distinct_rows(rows)));
}

}  // namespace
}  // namespace asterism
