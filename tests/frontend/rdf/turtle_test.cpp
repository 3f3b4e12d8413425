#include <fmt/core.h>

#include <map>
#include <set>

#include "frontend/rdf/read_limits.h"
#include "tests/frontend/rdf/reader_fixture.h"

namespace asterism {
namespace {

using TurtleReader = ReaderFixture;
using testing::HasSubstr;

TEST_F(TurtleReader, LabelsStayApartFromEachOtherAndFromAnonymousNodes) {
  EXPECT_EQ(read("a.ttl", "_:B1 <a:p> _:b1, _:Zb1, _:n0, [] ."),
            "_:f0_B1 <a:p> _:f0_Zb1\n_:f0_B1 <a:p> _:f0_b1\n_:f0_B1 <a:p> _:f0_n0\n_:f0_B1 <a:p> _:f0n0\n");
}

TEST_F(TurtleReader, NamesThatLookLikeKeywordsAreNames) {
  EXPECT_EQ(read("a.ttl", "@prefix true: <a:> . @prefix Z: <z:> . <base> Z:p true:o . _:graph Z:p <\\u005A> ."),
            "<http://e/dir/base> <z:p> <a:o>\n_:f0_graph <z:p> <http://e/dir/Z>\n");
}

TEST_F(TurtleReader, SpacingDoesNotChangeALiteral) {
  EXPECT_EQ(read("a.ttl", R"(<a:s> <a:p> "x" @EN, "y" ^^ <a:t>, """q"\n""", 1.)"),
            "<a:s> <a:p> \"1\"^^<http://www.w3.org/2001/XMLSchema#integer>\n<a:s> <a:p> \"q\\\"\\n\"\n"
            "<a:s> <a:p> \"x\"@en\n<a:s> <a:p> \"y\"^^<a:t>\n");
}

TEST_F(TurtleReader, InnerDotSegmentsAreResolved) {
  EXPECT_EQ(read("a.ttl", "BASE <x/y/> <../q/./r> <a:p> <a:o> ."), "<http://e/dir/x/q/r> <a:p> <a:o>\n");
}

TEST_F(TurtleReader, NestingIsReadUpToItsLimitAndRefusedPastIt) {
  const auto nested = [](size_t depth) {
    return "<a:s> <a:p> " + repeated("[ <a:p> ", depth) + "1" + repeated("]", depth) + ".";
  };
  EXPECT_EQ(std::ranges::count(read("a.ttl", nested(rdf_limits::nesting)), '\n'), rdf_limits::nesting + 1);
  options.skip_invalid = true;
  EXPECT_EQ(refusal("a.ttl", nested(rdf_limits::nesting + 1)).kind(), ErrorKind::limit);
  EXPECT_EQ(refusal("a.ttl", "<a:s> <a:p> " + repeated("(", 300000)).kind(), ErrorKind::limit);
}

TEST_F(TurtleReader, ErrorsPointAtTheirToken) {
  const std::vector<std::array<const char*, 3>> cases{
      {":s :p :o ;\n  ex:q :o .", "3:3", "'ex:' is not declared"},
      {":s :p \"\"\"a\nb\"\"\" :o .", "3:6", "expected ',', ';' or '.'"},
      {":s \"é\" :o .", "2:4", "expected a predicate"},
      {":s :p :o, .", "2:11", "expected"},
      {":s :p <a b> .", "2:9", "cannot hold a space"},
      {":s :p \"a\\qb\" .", "2:9", "escape"},
      {":s :p \"caf\xE9\" .", "2:11", "Latin-1"},
      {":s :p :o", "2:9", "expected '.'"},
      {"<< :s :p :o >> :q 1 .", "2:1", "RDF-star"},
      {"[] .", "2:1", "expected a subject, a predicate and an object"},
      {":s :p [ == :x ; :q 1 ] .", "2:9", "found '='"},
  };
  for (const auto& [text, place, cause] : cases) {
    const Error error = refusal("a.ttl", std::string("@prefix : <a:> .\n") + text);
    EXPECT_EQ(place_of(error), place) << text;
    EXPECT_THAT(error.what(), HasSubstr(cause));
  }
}

TEST_F(TurtleReader, ColumnsCountOnThroughALineOfManyChunks) {
  options.threads = 3;
  EXPECT_EQ(place_of(refusal("a.ttl", "\n" + repeated("<a:s><a:p>\"é\".", 50000) + "? .")), "2:700001");
}

TEST_F(TurtleReader, AnInvalidStatementIsSkippedWholeButADirectiveIsNot) {
  options.skip_invalid = true;
  EXPECT_EQ(read("a.ttl", "<a:1> <a:p> <a:o>, [ <a:q> ] .\n<a:2> <a:p> \"open .\n<a:3> <a:p> [] ."),
            "<a:3> <a:p> _:f0n1\n");
  EXPECT_EQ(warnings.size(), 2);
  EXPECT_EQ(place_of(refusal("a.ttl", "@base <a b> .\n<s> <p> <o> .")), "1:9");
}

TEST_F(TurtleReader, ChunksKeepPrefixesGraphsAndBlankNodesForAnyNumberOfThreads) {
  constexpr size_t graphs = 6;
  constexpr size_t statements = 500;
  const std::string filler = repeated(". } # \n", 60);
  std::string text;
  for (size_t graph = 0; graph < graphs; ++graph) {
    text += fmt::format("@prefix : <g{}:> .\n:g {{\n", graph);
    text += repeated(":s.t :p ( [ :q '''" + filler + "''' ] ) . # . {\n", statements) + "}\n";
  }
  const std::filesystem::path file = folder.write("a.trig", text);
  const TermRows rows = distinct_rows(read_statements({{file}}, options));
  EXPECT_EQ(rows.size(), graphs * statements * 4);
  std::set<Term> subjects;
  for (const TermRow& row : rows) {
    subjects.insert(*row[0]);
    if (row[1]->text.starts_with('g')) {
      EXPECT_EQ(row[1]->text.substr(0, 3) + "g", row.at(3)->text);
    }
  }
  EXPECT_EQ(subjects.size(), graphs * (1 + statements * 2));
  options.threads = 4;
  EXPECT_TRUE(distinct_rows(read_statements({{file}}, options)) == rows);
}

TEST_F(TurtleReader, AChunkMayEndAnywhereInAStatement) {
  const std::string tail = "PREFIX p.q: <a:>\r\np.q:a.b p.q:p 1.e5, \"\", \"\"\"x\"\"\"@en-gb, _:c.d.\r\n";
  const std::string expected = read("a.ttl", "<a:s> <a:p> 1 ." + tail);
  for (size_t offset = 0; offset <= tail.size(); ++offset) {
    std::string text = "<a:s> <a:p> 1 .";
    text.resize((256 << 10) - offset, ' ');
    EXPECT_EQ(read("a.ttl", text + tail), expected) << offset;
    EXPECT_EQ(place_of(refusal("a.ttl", text + tail + "?")), "3:1") << offset;
  }
}

TEST_F(TurtleReader, TheSinkHearsOfPrefixes) {
  struct : StatementSink {
    void add(unsigned, const Statement&) override {}
    void add_prefix(std::string_view name, std::string_view iri) override { seen[std::string(name)] = iri; }
    std::map<std::string, std::string> seen;
  } sink;
  read_rdf({{folder.write("a.ttl", "@prefix : <#> . prefix b: <b:>")}}, options, sink);
  EXPECT_EQ(sink.seen, (std::map<std::string, std::string>{{"", "http://e/dir/file#"}, {"b", "b:"}}));
}

}  // namespace
}  // namespace asterism
