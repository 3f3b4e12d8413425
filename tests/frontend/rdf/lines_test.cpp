#include <random>

#include "frontend/rdf/lines/checked_line_parser.h"
#include "frontend/rdf/plain/plain_line_parser.h"
#include "tests/frontend/rdf/reader_fixture.h"

namespace asterism {
namespace {

using LineReader = ReaderFixture;
using testing::HasSubstr;

TEST_F(LineReader, TermsAreNormalizedAndLexicalFormsAreNot) {
  EXPECT_EQ(read("a.nt", R"(<a:s> <a:p> "007"^^<a:int> .
<a:s> <a:p> "x"@EN-gb .
<a:s> <a:p> "y"^^<http://www.w3.org/2001/XMLSchema#string> .
_:b.1 <a:\u00E9> "\t\U0001F600" . # note)"),
            "<a:s> <a:p> \"007\"^^<a:int>\n<a:s> <a:p> \"x\"@en-gb\n<a:s> <a:p> \"y\"\n_:f0_b.1 <a:é> \"\\t😀\"\n");
}

TEST_F(LineReader, RelativeIrisWarnOnceAndAreRefusedWhenStrict) {
  const std::string text = "<a:s> <a:p> <a:o> .\n<a:s> <a:p> <> .\n<../x> <a:p> <a:o> .\n";
  EXPECT_EQ(read("a.nt", text), "<a:s> <a:p> <a:o>\n<a:s> <a:p> <http://e/dir/file>\n<http://e/x> <a:p> <a:o>\n");
  ASSERT_EQ(warnings.size(), 1);
  EXPECT_EQ(place_of(warnings[0]), "2:13");
  options.strict = true;
  EXPECT_EQ(place_of(refusal("a.nt", text)), "2:13");
}

TEST_F(LineReader, SurrogatePairsAreJoinedUnlessStrictAndLoneOnesRefused) {
  EXPECT_EQ(read("a.nt", R"(<a:s> <a:p> "\uD83D\uDE00" .)"), "<a:s> <a:p> \"😀\"\n");
  EXPECT_EQ(warnings.size(), 1);
  EXPECT_EQ(place_of(refusal("a.nt", R"(<a:s> <a:p> "a\uD83D" .)")), "1:15");
  options.strict = true;
  EXPECT_THAT(refusal("a.nt", R"(<a:s> <a:p> "\uD83D\uDE00" .)").what(), HasSubstr("surrogate"));
}

TEST_F(LineReader, TheFirstErrorIsReportedWithItsPlaceForAnyThreadsAndLineEnds) {
  const std::string bad = "<a:s> <a:p> \"é\" oops .";
  for (const std::string line_end : {"\n", "\r\n", "\r"}) {
    const std::string block = repeated("<a:s> <a:p> <a:" + std::string(90, 'o') + "> ." + line_end, 7000) +=
        bad + line_end;
    for (const unsigned threads : {1, 4}) {
      options.threads = threads;
      const Error error = refusal("a.nt", repeated(block, 3));
      EXPECT_EQ(place_of(error), "7001:17");
      EXPECT_EQ(error.location()->line_text, bad);
      EXPECT_EQ(error.location()->file, folder.path() / "a.nt");
    }
  }
}

TEST_F(LineReader, SkippedLinesAreCountedAndReportedInOrder) {
  struct : StatementSink {
    void add(unsigned, const Statement&) override {}
  } sink;
  options.skip_invalid = true;
  options.threads = 3;
  const std::string block = repeated("<a:s> <a:p> <a:o> .\n", 9999) + "<a:s> <a:p> \"open .\n";
  const ReadSummary summary = read_rdf({{folder.write("a.nt", repeated(block, 8))}}, options, sink);
  EXPECT_EQ(summary.statements, 8 * 9999);
  EXPECT_EQ(summary.skipped, 8);
  ASSERT_EQ(warnings.size(), 8);
  for (size_t i = 0; i < 8; ++i) EXPECT_EQ(warnings[i].location()->line, (i + 1) * 10000);
}

struct LastStatement : StatementSink {
  static TermRow row_of(const Statement& s) {
    return {Term::copy_of(s.subject), Term::copy_of(s.predicate), Term::copy_of(s.object),
            s.graph ? std::optional(Term::copy_of(*s.graph)) : std::nullopt};
  }
  void add(unsigned, const Statement& statement) override { row = row_of(statement); }
  TermRow row;
};

TEST_F(LineReader, SerdAgreesOnEveryLineThatTheFastPathAccepts) {
  const std::vector<std::string> seeds{
      R"(<http://example.org/a/long/subject> <urn:p> <base:o> .)",
      R"(_:b1 <a:\u00E9> "tab\t quote\" é \U0001F600 and some more text"@en-GB _:B1.)",
      R"(_:Z.a-b<a:p>"1"^^<http://www.w3.org/2001/XMLSchema#string><Z:g>.)",
      R"(<a:é> <a:p> ""^^<false:t> .)",
      R"(<a:s> <a:p> _:graph .)",
  };
  const std::string bytes = std::string("<>\"'\\ \t._:-@^#{}|`uUD8aZ0\x01\x7F\x80\xC3\xED\xF4") + '\0';
  const Document document{.blank_scope = "f0", .format = RdfFormat::nquads};
  options.strict = true;
  std::mt19937 random(1);
  size_t accepted = 0;
  for (size_t round = 0; round < 50000; ++round) {
    std::string line = seeds[round % seeds.size()];
    for (size_t edits = round < seeds.size() ? 0 : 1 + random() % 3; edits != 0; --edits) {
      const size_t place = random() % line.size();
      const size_t removed = random() % 2;
      const size_t inserted = random() % 2;
      line.replace(place, removed, inserted, bytes[random() % bytes.size()]);
    }
    PlainLineParser plain(document);
    Statement statement;
    if (plain.parse(line.data(), line.data() + line.size(), statement) == nullptr) {
      ASSERT_GE(round, seeds.size()) << line;
      continue;
    }
    ++accepted;
    LastStatement sink;
    ChunkOutput output(document, line, options, sink, 0);
    ASSERT_NO_THROW(CheckedLineParser(output).parse(line)) << line;
    ASSERT_EQ(sink.row, LastStatement::row_of(statement)) << line;
  }
  EXPECT_GT(accepted, 10000);
}

}  // namespace
}  // namespace asterism
