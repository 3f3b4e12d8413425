#include <bzlib.h>
#include <lzma.h>
#include <sys/stat.h>
#include <zlib.h>
#include <zstd.h>

#include <fstream>
#include <thread>

#include "tests/frontend/rdf/reader_fixture.h"

namespace asterism {
namespace {

using RdfSources = ReaderFixture;
using testing::HasSubstr;

constexpr std::string_view sample_statements = "<a:s> <a:p> \"x\"\n<a:s> <a:q> <a:o>\n";
constexpr std::string_view sample_ntriples = "<a:s> <a:p> \"x\" .\n<a:s> <a:q> <a:o> .\n";
constexpr std::string_view sample_turtle = "# note\n@prefix : <a:> .\n:s :p 'x' ;\n  :q :o .\n";
constexpr std::string_view sample_rdfxml =
    "<?xml version='1.0' encoding='utf-8'?>\n<r:Description xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#'\n"
    " xmlns:e='a:' r:about='a:s' e:p='x'><e:q r:resource='a:o'/></r:Description>\n";

std::string compress_as(std::string_view method, std::string text) {
  std::string out(text.size() * 2 + 1000, '\0');
  auto* const from = reinterpret_cast<uint8_t*>(text.data());
  auto* const to = reinterpret_cast<uint8_t*>(out.data());
  size_t size = 0;
  if (method == "gz") {
    z_stream stream{.next_in = from, .avail_in = uInt(text.size()), .next_out = to, .avail_out = uInt(out.size())};
    deflateInit2(&stream, 1, Z_DEFLATED, 16 + MAX_WBITS, 8, Z_DEFAULT_STRATEGY);
    deflate(&stream, Z_FINISH);
    size = stream.total_out;
    deflateEnd(&stream);
  } else if (method == "bz2") {
    unsigned room = out.size();
    BZ2_bzBuffToBuffCompress(out.data(), &room, text.data(), text.size(), 1, 0, 0);
    size = room;
  } else if (method == "xz") {
    lzma_easy_buffer_encode(0, LZMA_CHECK_CRC32, nullptr, from, text.size(), to, &size, out.size());
  } else {
    size = ZSTD_compress(to, out.size(), from, text.size(), 1);
  }
  return out.substr(0, size);
}

std::string replace_each(std::string_view text, const std::function<std::string(char)>& replace) {
  std::string out;
  for (const char c : text) out += replace(c);
  return out;
}

TEST_F(RdfSources, MarksEncodingsLineEndsAndNamesDoNotChangeTheResult) {
  for (const std::string_view text : {sample_ntriples, sample_turtle, sample_rdfxml}) {
    const std::string little = replace_each(text, [](char c) { return std::string{c, 0}; });
    const std::string big = replace_each(text, [](char c) { return std::string{0, c}; });
    const auto with_line_end = [&](const char* end) {
      return replace_each(text, [&](char c) { return c == '\n' ? std::string(end) : std::string{c}; });
    };
    for (const std::string& form :
         {"\xEF\xBB\xBF" + std::string(text), "\xFF\xFE" + little, "\xFE\xFF" + big, little, big, with_line_end("\r\n"),
          with_line_end("\r"), std::string(text.substr(0, text.size() - 1))}) {
      for (const char* name : {"a", "a.NT", "a.ttl", "a.n3", "a.nq", "a.owl", "a.rdf", "a.txt.gz"}) {
        EXPECT_EQ(read(name, form), sample_statements) << name << '\n' << text;
      }
    }
  }
}

TEST_F(RdfSources, AWrongExtensionWarnsAndIsRefusedWhenStrict) {
  EXPECT_EQ(read("a.nt", "<a:s> <a:p> 'x' ; <a:q> <a:o> ."), sample_statements);
  EXPECT_EQ(read("a.nt", "<a:s> <a:p> <a:o> <a:g> ."), "<a:s> <a:p> <a:o> <a:g>\n");
  EXPECT_EQ(read("a.ttl", "<a:s> <a:p> <a:o> <a:g> ."), "<a:s> <a:p> <a:o> <a:g>\n");
  EXPECT_EQ(read("a.ttl", "<a:g> { <a:s> <a:p> <a:o> }"), "<a:s> <a:p> <a:o> <a:g>\n");
  EXPECT_EQ(warnings.size(), 4);
  options.strict = true;
  EXPECT_THAT(refusal("a.rdf", sample_turtle).what(), HasSubstr("Turtle"));
  options.strict = false;
  options.format = RdfFormat::ntriples;
  EXPECT_THAT(refusal("a.nq", "<a:s> <a:p> <a:o> <a:g> .").what(), HasSubstr("no named graphs"));
}

TEST_F(RdfSources, ConcatenatedFilesAreReadWithTheirMarks) {
  for (const std::string_view text : {sample_ntriples, sample_turtle}) {
    EXPECT_EQ(read("a", repeated("\xEF\xBB\xBF" + std::string(text), 2)),
              repeated("<a:s> <a:p> \"x\"\n", 2) + repeated("<a:s> <a:q> <a:o>\n", 2));
  }
}

TEST_F(RdfSources, AnEmptyFileHasNoStatements) {
  for (const char* name : {"a", "a.nt", "a.ttl"}) EXPECT_EQ(read(name, "") + read(name, "# note"), "");
  ASSERT_EQ(warnings.size(), 3);
  EXPECT_THAT(warnings[0].what(), HasSubstr("empty"));
}

TEST_F(RdfSources, OtherKindsOfFileAreNamed) {
  EXPECT_THAT(refusal("a.ttl", "\n<!DOCTYPE html>\n<html><body>404</body></html>").what(), HasSubstr("HTML"));
  EXPECT_THAT(refusal("a.nt", "<html>\n<head><title>404</title></head></html>").what(), HasSubstr("HTML"));
  EXPECT_THAT(refusal("a.rdf", "<?xml version='1.0'?><Error>denied</Error>").what(), HasSubstr("not RDF/XML"));
  EXPECT_THAT(refusal("a.ttl", R"([ { "error": "denied" } ])").what(), HasSubstr("JSON without a @context"));
  EXPECT_THAT(refusal("a.owl", "<Ontology xmlns='http://www.w3.org/2002/07/owl#'/>").what(), HasSubstr("OWL"));
  EXPECT_THAT(refusal("a.nt", "PK\3\4").what(), HasSubstr("zip"));
  EXPECT_THAT(refusal("a.nt", "<a:s> <a:p> \"caf\xE9\" .").what(), HasSubstr("Latin-1"));
}

TEST_F(RdfSources, AllMembersOfAnArchiveAreReadAndNoneMayBeCutShort) {
  options.skip_invalid = true;
  for (const char* method : {"gz", "bz2", "xz", "zst"}) {
    const std::string first = compress_as(method, std::string(sample_ntriples.substr(0, 9)));
    const std::string archive = first + compress_as(method, std::string(sample_ntriples.substr(9)));
    EXPECT_EQ(read("a", archive), sample_statements) << method;
    EXPECT_EQ(read("a", archive + std::string(4, '\0')), sample_statements) << method;
    for (size_t size = first.size() + 1; size < archive.size(); ++size) {
      EXPECT_THAT(refusal("a", archive.substr(0, size)).what(), HasSubstr("truncated")) << method << size;
    }
    EXPECT_THAT(refusal("a", archive + "and some other bytes").what(), HasSubstr("damaged")) << method;
  }
}

TEST_F(RdfSources, ACompressedPipeIsReadByManyThreadsWithProgress) {
  std::string text;
  for (int i = 0; i < 12000; ++i) text += "_:b" + std::to_string(i) + " <a:p> \"" + std::string(100, 'x') + "\" .\n";
  std::pair<uint64_t, uint64_t> progress;
  options.on_progress = [&](uint64_t bytes, uint64_t total) { progress = {bytes, total}; };
  const std::string expected = read("a.nt", text);
  EXPECT_EQ(progress, std::pair(text.size(), text.size()));
  const std::filesystem::path pipe = folder.path() / "pipe";
  ASSERT_EQ(mkfifo(pipe.c_str(), 0600), 0);
  const std::string archive = compress_as("gz", text);
  const std::jthread writer([&] { std::ofstream(pipe) << archive; });
  options.threads = 3;
  EXPECT_TRUE(read_sources({{pipe}}) == expected);
  EXPECT_EQ(progress, std::pair(archive.size(), uint64_t{0}));
}

TEST_F(RdfSources, TheStopSignalEndsTheWaitForASilentPipe) {
  const std::filesystem::path pipe = folder.path() / "pipe";
  ASSERT_EQ(mkfifo(pipe.c_str(), 0600), 0);
  StopSignal stop;
  options.stop = &stop;
  const std::jthread stopper([&] {
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
    stop.raise();
  });
  EXPECT_THAT([&] { read_sources({{pipe}}); }, testing::ThrowsMessage<Error>("cancelled"));
}

TEST_F(RdfSources, AnExceptionFromTheSinkReachesTheCaller) {
  struct : StatementSink {
    void add(unsigned, const Statement&) override { throw std::out_of_range("full"); }
  } sink;
  options.threads = 2;
  options.skip_invalid = true;
  for (const std::string_view text : {sample_ntriples, sample_turtle, sample_rdfxml}) {
    EXPECT_THROW(read_rdf({{folder.write("a", text)}}, options, sink), std::out_of_range);
  }
}

TEST_F(RdfSources, AFolderIsReadInOrderWithBlankNodesScopedToEachFile) {
  std::filesystem::create_directory(folder.path() / "b");
  folder.write("a.nt", "_:x <a:p> <a:1> .");
  folder.write("b/data", "_:x <a:p> <a:2> .");
  folder.write("c.nq", "_:x <a:p> <a:3> <a:own> .");
  folder.write("README", "Some data.\n");
  folder.write(".hidden.nt", "bad");
  options.threads = 2;
  EXPECT_EQ(read_sources({{folder.path(), "a:g"}}),
            "_:f1_x <a:p> <a:1> <a:g>\n_:f2_x <a:p> <a:2> <a:g>\n_:f3_x <a:p> <a:3> <a:own>\n");
  ASSERT_EQ(warnings.size(), 1);
  EXPECT_THAT(warnings[0].describe(), HasSubstr("README"));
}

TEST_F(RdfSources, MissingFilesAndInvalidOptionsAreRefused) {
  EXPECT_THAT([&] { read_sources({{folder.path() / "missing"}}); },
              testing::ThrowsMessage<Error>(HasSubstr("No such file")));
  options.base = "not absolute";
  EXPECT_EQ(refusal("a.nt", "").kind(), ErrorKind::usage);
}

TEST_F(RdfSources, ALiteralMayBeFarLongerThanAChunk) {
  const std::string literal(12 << 20, 'x');
  std::string xml(sample_rdfxml);
  xml.replace(xml.find(" e:p="), std::string::npos, "><e:p>" + literal + "</e:p></r:Description>");
  for (const std::string& text :
       {"<a:s> <a:p> \"" + literal + "\" .\n", "PREFIX : <a:> :s :p '''" + literal + "''' .", xml}) {
    const TermRows rows = read_statements({{folder.write("a", text)}}, options);
    ASSERT_EQ(rows.size(), 1);
    EXPECT_TRUE(rows[0][2]->text == literal);
  }
}

}  // namespace
}  // namespace asterism
