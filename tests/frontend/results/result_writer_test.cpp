#include "frontend/results/result_writer.h"

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <numeric>
#include <sstream>
#include <thread>

#include "frontend/error.h"
#include "frontend/results/cell_encoder.h"
#include "frontend/results/dialects.h"
#include "frontend/text/terminal_text.h"
#include "frontend/vocabulary.h"
#include "tests/frontend/results/written_result.h"
#include "tests/support/isomorphism.h"
#include "tests/support/scratch_folder.h"

namespace asterism {
namespace {

using testing::HasSubstr;

struct NumberedTerms : TermResolver {
  TermView resolve(uint64_t cell, std::string& scratch) const override {
    scratch = std::to_string(cell).append(padding, 'x');
    return {TermKind::iri, scratch};
  }
  size_t padding = 0;
};

std::string written_sample(ResultFormat format) {
  return written(format, {ResultKind::solutions, {"x", "y"}},
                 {{Term::iri("a:b&c"), Term::tagged("<\"é\",\\\t\r\n", "en")},
                  {std::nullopt, Term::literal("007", vocabulary::xsd_integer)},
                  {Term::blank("b"), std::nullopt}});
}

TEST(ResultWriter, TsvEscapesAsTurtleDoes) {
  EXPECT_EQ(written_sample(ResultFormat::tsv), "?x\t?y\n<a:b&c>\t\"<\\\"é\\\",\\\\\\t\\r\\n\"@en\n\t007\n_:b\t\n");
}

template <class Dialect>
void expect_plain_iris_to_be_encoded_as_any_term(const Dialect& dialect) {
  ListedTerms terms;
  for (int byte = 0; byte < 256; ++byte) {
    // XML refuses most control characters.
    if (byte < ' ' && byte != '\n' && byte != '\r' && byte != '\t') continue;
    for (const size_t position : {0, 15, 16, 20, 34}) {
      terms.terms.push_back(Term::iri(std::string(35, 'a').replace(position, 1, 1, static_cast<char>(byte))));
    }
  }
  for (size_t size = 0; size < 140; ++size) terms.terms.push_back(Term::iri("e:" + std::string(size, 'a')));
  CellEncoder encoder(dialect);
  for (uint64_t cell = 1; cell <= terms.terms.size(); ++cell) {
    encoder.prepare({&cell, 1, 1, &terms}, 1);
    const CellCache::Entry* const entry = encoder.find(cell);
    const std::string_view expected = encoder.encode(cell, terms);
    ASSERT_EQ(entry != nullptr, expected.size() <= CellCache::Entry::capacity) << expected;
    ASSERT_TRUE(entry == nullptr || std::string_view(entry->bytes.data(), entry->size) == expected) << expected;
  }
}

TEST(CellEncoder, TheShortcutForIrisChangesNoText) {
  expect_plain_iris_to_be_encoded_as_any_term(dialect::Tsv());
  expect_plain_iris_to_be_encoded_as_any_term(dialect::Csv());
  expect_plain_iris_to_be_encoded_as_any_term(dialect::Json());
  expect_plain_iris_to_be_encoded_as_any_term(dialect::Xml());
  expect_plain_iris_to_be_encoded_as_any_term(dialect::NTriples());
  expect_plain_iris_to_be_encoded_as_any_term(dialect::Turtle{{}, PrefixTable({std::pair("e", "e:")})});
}

TEST(ResultWriter, ARowMayHaveMoreCellsThanAGroup) {
  ResultHeader header{ResultKind::solutions, std::vector<std::string>(200, "x")};
  TermRow row;
  std::string line;
  for (size_t column = 0; column < header.columns.size(); ++column) {
    row.emplace_back(Term::literal(std::to_string(column)));
    line += (column == 0 ? "" : ",") + std::to_string(column);
  }
  EXPECT_THAT(written(ResultFormat::csv, header, {row, row}), testing::EndsWith("\n" + line + "\r\n" + line + "\r\n"));
}

TEST(ResultWriter, NumbersAreBareOnlyWhereTheyReadBackTheSame) {
  using namespace vocabulary;
  const auto cell = [](const char* text, std::string_view type) {
    return written(ResultFormat::tsv, {ResultKind::solutions, {"x"}}, {{Term::literal(text, type)}}).substr(3);
  };
  EXPECT_EQ(cell("-1.50", xsd_decimal) + cell("1.0E6", xsd_double), "-1.50\n1.0E6\n");
  for (const char* text : {"1", "1.", "1e1", "", " 1.0"}) EXPECT_THAT(cell(text, xsd_decimal), HasSubstr("^^"));
  for (const char* text : {"1.5", "INF"}) EXPECT_THAT(cell(text, xsd_double), HasSubstr("^^"));
}

TEST(ResultWriter, CsvQuotesOnlyWhereItMust) {
  EXPECT_EQ(written_sample(ResultFormat::csv), "x,y\r\na:b&c,\"<\"\"é\"\",\\\t\r\n\"\r\n,007\r\n_:b,\r\n");
}

TEST(ResultWriter, JsonLeavesOutUnboundCells) {
  EXPECT_EQ(written_sample(ResultFormat::json), R"({"head":{"vars":["x","y"]},"results":{"bindings":[
{"x":{"type":"uri","value":"a:b&c"},"y":{"type":"literal","value":"<\"é\",\\\t\r\n","xml:lang":"en"}},
{"y":{"type":"literal","value":"007","datatype":"http://www.w3.org/2001/XMLSchema#integer"}},
{"x":{"type":"bnode","value":"b"}}
]}}
)");
}

TEST(ResultWriter, XmlKeepsTextAsText) {
  EXPECT_EQ(written_sample(ResultFormat::xml), R"(<?xml version="1.0" encoding="UTF-8"?>
<sparql xmlns="http://www.w3.org/2005/sparql-results#">
<head><variable name="x"/><variable name="y"/></head>
<results>
<result><binding name="x"><uri>a:b&amp;c</uri></binding><binding name="y"><literal xml:lang="en">&lt;&quot;é&quot;,\&#9;&#13;&#10;</literal></binding></result>
<result><binding name="y"><literal datatype="http://www.w3.org/2001/XMLSchema#integer">007</literal></binding></result>
<result><binding name="x"><bnode>b</bnode></binding></result>
</results>
</sparql>
)");
}

TEST(ResultWriter, XmlRefusesWhatItCannotHold) {
  const auto write = [](const char* text) {
    return written(ResultFormat::xml, {ResultKind::solutions, {"x"}}, {{Term::literal(text)}});
  };
  EXPECT_THAT([&] { write("a\x1B"); }, testing::ThrowsMessage<Error>(HasSubstr("U+001B")));
  EXPECT_THAT([&] { write("a\uFFFF"); }, testing::ThrowsMessage<Error>(HasSubstr("U+FFFF")));
  EXPECT_THAT(write("\uFFFD"), HasSubstr("\uFFFD"));
}

TEST(ResultWriter, RowsWithoutColumnsAndResultsWithoutRowsAreWritten) {
  EXPECT_EQ(written(ResultFormat::tsv, {}, {{}, {}}), "\n\n\n");
  EXPECT_THAT(written(ResultFormat::json, {}, {{}, {}}), HasSubstr("[\n{},\n{}\n]"));
  EXPECT_THAT(written(ResultFormat::json, {}, {}), testing::EndsWith("[\n]}}\n"));
  EXPECT_EQ(written(ResultFormat::table, {}, {{}}), "1 row\n");
}

TEST(ResultWriter, AskIsTrueExactlyWithARow) {
  const ResultHeader ask{ResultKind::boolean};
  EXPECT_EQ(written(ResultFormat::table, ask, {{}}), "true\n");
  EXPECT_EQ(written(ResultFormat::tsv, ask, {}), "false\n");
  EXPECT_EQ(written(ResultFormat::csv, ask, {{}}), "true\r\n");
  EXPECT_EQ(written(ResultFormat::json, ask, {}), "{\"head\":{},\"boolean\":false}\n");
  EXPECT_THAT(written(ResultFormat::xml, ask, {{}}), HasSubstr("<head/>\n<boolean>true</boolean>"));
}

TEST(ResultWriter, AFormatThatCannotHoldTheResultIsAUsageError) {
  const auto is_usage = testing::Throws<Error>(testing::Property(&Error::kind, ErrorKind::usage));
  EXPECT_THAT([] { written(ResultFormat::json, {ResultKind::graph}, {}); }, is_usage);
  EXPECT_THAT([] { written(ResultFormat::ttl, {ResultKind::boolean}, {}); }, is_usage);
  EXPECT_THAT([] { written(ResultFormat::nt, {ResultKind::solutions}, {}); }, is_usage);
}

TEST(ResultWriter, GraphsReadBackTheSame) {
  TermRows triples;
  for (const char* local : {"", "a", "a.", "a.b", "-a", "1", "a/b", "%4", "%41", "é", "×", "a:b", "{"}) {
    triples.push_back({Term::iri("e:s"), Term::iri("e:p"), Term::iri(std::string("e:") + local)});
  }
  triples.push_back({Term::blank("b"), Term::iri("old:p"), Term::literal(std::string("\0\"\n", 3), "e:t")});
  triples.push_back({Term::blank("b"), Term::iri("bad:p"), Term::literal("+01", vocabulary::xsd_integer)});
  const WriterOptions options{{{"n", "old:"}, {"n", "e:"}, {"_x", "bad:"}}};
  const ResultHeader header{ResultKind::graph, {"s", "p", "o"}};
  EXPECT_THAT(written(ResultFormat::ttl, header, triples, options),
              testing::StartsWith("@prefix n: <e:> .\n\nn:s n:p n: ;\n    n:p n:a ;\n"));
  const ScratchFolder folder;
  for (const ResultFormat format : {ResultFormat::nt, ResultFormat::ttl}) {
    const std::string text = written(format, header, triples, options);
    const auto file = folder.write(fmt::format("a{}", format_extension(format)), text);
    EXPECT_TRUE(isomorphic(read_statements({{file}}, {.strict = true}), triples)) << text;
  }
}

TEST(ResultWriter, ATableAbbreviatesEscapesAndAligns) {
  EXPECT_EQ(
      written(ResultFormat::table, {ResultKind::solutions, {"x", "y"}},
              {{Term::iri(vocabulary::rdf_type), Term::literal("\x1B\u009B")}, {Term::iri("e:日本"), std::nullopt}},
              {{{"n", "e:"}}}),
      R"(┌──────────┬────────────────┐
│ x        │ y              │
├──────────┼────────────────┤
│ rdf:type │ "\u001B\u009B" │
│ n:日本   │                │
└──────────┴────────────────┘
2 rows
)");
}

TEST(ResultWriter, ATableFitsTheTerminalAndWidensForLaterRows) {
  TermRows rows(1500, {Term::literal("a"), Term::literal("b")});
  rows.push_back({Term::literal("kept whole"), Term::literal("語" + std::string(100, 'x') + "end")});
  const std::string text = written(ResultFormat::table, {ResultKind::solutions, {"x", "y"}}, rows, {{}, 40});
  EXPECT_THAT(text, HasSubstr("│ \"kept whole\" │ \"語xxx…xxxxxxxxxxend\" │\n"));
  EXPECT_THAT(text, testing::EndsWith("\n1501 rows\n"));
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) ASSERT_LE(display_width(line), 40);
}

TEST(ResultWriter, RowsKeepTheirOrderWhileTheCacheGrowsAndRefills) {
  std::string out;
  std::string expected = "?x\n";
  const auto writer = make_result_writer(ResultFormat::tsv, {}, [&](std::string_view text) { out += text; });
  writer->begin({ResultKind::solutions, {"x"}});
  NumberedTerms terms;
  terms.padding = 118;  // Some of the texts then fit an entry of the cache, and some are just too long.
  uint64_t next = 0;
  for (const size_t rows : {1, 30000, 2, 3, 60000, 1}) {
    std::vector<uint64_t> cells(rows);
    for (uint64_t& cell : cells) {
      ++next;
      cell = next % 2 == 0 ? next << 20 : 1 + next % 100;
      expected += fmt::format("<{}{}>\n", cell, std::string(terms.padding, 'x'));
    }
    writer->add({cells.data(), rows, 1, &terms});
  }
  EXPECT_GT(out.size(), expected.size() - 100000);
  writer->end();
  EXPECT_TRUE(out == expected);
}

TEST(ResultWriter, ThreadsWriteWholeRowsOneAtATime) {
  std::string out;
  std::atomic<int> writing = 0;
  const auto writer = make_result_writer(ResultFormat::json, {}, [&](std::string_view text) {
    EXPECT_EQ(++writing, 1);
    std::this_thread::yield();
    out += text;
    --writing;
  });
  writer->begin({ResultKind::solutions, {"x"}});
  const NumberedTerms terms;
  {
    std::vector<std::jthread> threads(4);
    for (std::jthread& thread : threads) {
      thread = std::jthread([&] {
        const std::vector<uint64_t> cells(5000, 7);
        for (size_t i = 0; i < 20; ++i) writer->add({cells.data(), i % 2 == 0 ? 5000U : 1U, 1, &terms});
      });
    }
  }
  writer->end();
  std::string expected = R"({"head":{"vars":["x"]},"results":{"bindings":[)";
  for (int i = 0; i < 4 * 10 * 5001; ++i) expected += "\n{\"x\":{\"type\":\"uri\",\"value\":\"7\"}},";
  expected.pop_back();
  EXPECT_TRUE(out == expected + "\n]}}\n");
}

/// Writes 50,000 numbered rows as one block that four threads share, and returns how many of them fail.
int write_shared_block(ResultSink& writer, size_t padding) {
  std::atomic<int> failures = 0;
  const ParallelLoop in_parallel = [&](size_t count, const std::function<void(size_t)>& body) {
    std::atomic<size_t> next = 0;
    std::vector<std::jthread> threads(4);
    for (std::jthread& thread : threads) {
      thread = std::jthread([&] {
        try {
          for (size_t index = next++; index < count; index = next++) body(index);
        } catch (const Error&) {
          ++failures;
        }
      });
    }
  };
  NumberedTerms terms;
  terms.padding = padding;
  std::vector<uint64_t> cells(50000);
  std::iota(cells.begin(), cells.end(), 1);
  writer.begin({ResultKind::solutions, {"x"}});
  writer.add({cells.data(), cells.size(), 1, &terms, &in_parallel});
  return failures;
}

TEST(ResultWriter, ThreadsThatShareABlockKeepItsOrder) {
  for (const size_t padding : {0, 600}) {
    std::string out;
    const auto writer = make_result_writer(ResultFormat::tsv, {}, [&](std::string_view text) { out += text; });
    EXPECT_EQ(write_shared_block(*writer, padding), 0);
    writer->end();
    std::string expected = "?x\n";
    for (int row = 1; row <= 50000; ++row) expected += fmt::format("<{}{}>\n", row, std::string(padding, 'x'));
    EXPECT_TRUE(out == expected);
  }
}

TEST(ResultWriter, AFailedWriteEndsAllThreadsThatShareABlock) {
  int calls = 0;
  const auto writer = make_result_writer(ResultFormat::tsv, {}, [&](std::string_view) {
    if (++calls == 2) throw Error(ErrorKind::io, "full");
  });
  EXPECT_EQ(write_shared_block(*writer, 100), 4);
  EXPECT_EQ(calls, 2);
}

TEST(ResultWriter, NothingIsWrittenAfterAFailedWrite) {
  int calls = 0;
  const auto writer = make_result_writer(ResultFormat::csv, {}, [&](std::string_view) {
    ++calls;
    throw Error(ErrorKind::io, "full");
  });
  writer->begin({ResultKind::solutions, {"x"}});
  const NumberedTerms terms;
  const std::vector<uint64_t> cells(100000, 7);
  EXPECT_THROW(writer->add({cells.data(), cells.size(), 1, &terms}), Error);
  EXPECT_THROW(writer->add({cells.data(), 1, 1, &terms}), Error);
  EXPECT_THROW(writer->end(), Error);
  EXPECT_EQ(calls, 1);
}

TEST(ResultFormats, AreFoundByEachOfTheirNames) {
  for (const ResultFormat format : result_formats) {
    EXPECT_EQ(result_format_by_name(format_name(format)), format);
    EXPECT_EQ(result_format_by_extension(format_extension(format)), format);
    EXPECT_EQ(result_format_by_media_type(format_media_type(format)), format);
  }
  EXPECT_EQ(result_format_by_extension(".JSON"), ResultFormat::json);
  EXPECT_EQ(result_format_by_media_type(" Text/CSV ; q=0.5"), ResultFormat::csv);
  EXPECT_EQ(result_format_by_extension(""), std::nullopt);
}

}  // namespace
}  // namespace asterism
