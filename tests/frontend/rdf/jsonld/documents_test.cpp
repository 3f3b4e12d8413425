#include <sys/stat.h>

#include <fstream>
#include <thread>

#include "tests/frontend/rdf/jsonld/cut_rows.h"
#include "tests/frontend/rdf/reader_fixture.h"

namespace asterism {
namespace {

using testing::HasSubstr;

class JsonLdDocuments : public ReaderFixture {
 protected:
  /// The object of the one statement that the value gives.
  std::string literal_of(const std::string& value) {
    const std::string line = read("a.jsonld", R"({"@id": "a:s", "a:p": )" + value + "}");
    return line.substr(std::string_view("<a:s> <a:p> ").size());
  }

  /// The message and its place are the same however the text is cut.
  void expect_refusal(const std::string& text, const std::string& place, const std::string& cause) {
    SCOPED_TRACE(text);
    const Error whole = refusal("a.jsonld", text);
    EXPECT_EQ(place_of(whole), place);
    EXPECT_THAT(whole.what(), HasSubstr(cause));
    try {
      read_in_tiny_cuts(text, options);
      ADD_FAILURE() << "accepted in cuts";
    } catch (const Error& error) {
      EXPECT_EQ(place_of(error), place);
    }
  }

  /// More than a megabyte of items, each with one statement and a blank node.
  static std::string many_items(const std::string& separator) {
    std::string items;
    for (int i = 0; i < item_count; ++i) {
      items += (i == 0 ? "" : separator) + R"({"p": ")" + std::to_string(i) + std::string(500, ']') + "\\\"\"}";
    }
    return items;
  }

  static constexpr int item_count = 2500;
  const std::string node = R"({"@id": "a:s", "a:p": "x"})";
  const std::string statement = "<a:s> <a:p> \"x\"\n";
};

TEST_F(JsonLdDocuments, TheFormatIsKnownByNameOrByContent) {
  for (const char* name : {"a.jsonld", "a.JSON", "a.jsonl", "a.ndjson", "a"})
    EXPECT_EQ(read(name, "\r\n " + node), statement);
  for (const char* text : {"{}", "[ ]"}) EXPECT_EQ(read("a.json", text), "");
  EXPECT_TRUE(warnings.empty());
  EXPECT_EQ(read("a.ttl", "[" + node + "]") + read("a.jsonld", "<a:s> <a:p> \"x\" .\n"), statement + statement);
  EXPECT_EQ(warnings.size(), 2);
  EXPECT_THAT(refusal("a.json", R"({"name": "x"})").what(), HasSubstr("--input-format jsonld"));
}

TEST_F(JsonLdDocuments, OtherJsonInAFolderIsLeftOut) {
  folder.write("package.json", R"({"a:name": "x"})");
  folder.write("data.json", node);
  EXPECT_EQ(read_sources({{folder.path()}}), statement);
  ASSERT_EQ(warnings.size(), 1);
  EXPECT_THAT(warnings[0].describe(), HasSubstr("package.json"));
}

TEST_F(JsonLdDocuments, ItIsReadAsWindowsSavesIt) {
  const std::string text = "[\r\n" + node + "\r\n]\r\n";
  std::string wide = "\xFF\xFE";
  for (const char c : text) wide.append({c, '\0'});
  EXPECT_EQ(read("a", wide), statement);
  EXPECT_EQ(read("a", repeated("\xEF\xBB\xBF" + text, 2)), statement + statement);
}

TEST_F(JsonLdDocuments, EachLineIsADocumentWithItsOwnContext) {
  EXPECT_EQ(read("a.jsonl", R"({"@context": {"@vocab": "a:"}, "@graph": {"@id": "_:b", "p": "x"}})"
                            "\n\n"
                            R"({"@id": "_:b", "p": "y", "a:q": {"@id": "_:odd label."}})"),
            "_:f0_b <a:p> \"x\"\n_:f0_b <a:q> _:f0x6F6464206C6162656C2E\n");
}

TEST_F(JsonLdDocuments, NumbersGetTheirCanonicalForms) {
  for (const auto& [number, form] :
       {std::pair{"12345678901234567891", "12345678901234567891"}, {"-0", "0"}, {"1.50e1", "15"}}) {
    EXPECT_EQ(literal_of(number), '"' + std::string(form) + "\"^^<http://www.w3.org/2001/XMLSchema#integer>\n");
  }
  for (const auto& [number, form] : {std::pair{"8.2", "8.2E0"},
                                     {"-0.00125", "-1.25E-3"},
                                     {"0.30000000000000004", "3.0E-1"},
                                     {"1000000000000000000000", "1.0E21"},
                                     {"-1e999", "-INF"}}) {
    EXPECT_EQ(literal_of(number), '"' + std::string(form) + "\"^^<http://www.w3.org/2001/XMLSchema#double>\n");
  }
}

TEST_F(JsonLdDocuments, APropertyThatStandsTwiceKeepsBothValues) {
  EXPECT_EQ(read("a.jsonld", R"({"@id": "a:s", "a:p": "x", "a:\u0070": "y\n"})"), statement + "<a:s> <a:p> \"y\\n\"\n");
}

TEST_F(JsonLdDocuments, AnArrayInAListIsAList) {
  EXPECT_EQ(std::ranges::count(read("a.jsonld", R"({"a:p": {"@list": [[1]]}})"), '\n'), 5);
}

TEST_F(JsonLdDocuments, AnErrorHasItsLineAndColumn) {
  expect_refusal("{\"@graph\": [\r\n{\"a:p\": \"é\", \"@id\": 1}]}", "2:14", "invalid @id value");
  expect_refusal("{\"@graph\": [{}, {}],\r\"@context\": {\"a\": 1}}", "2:14", "invalid term definition: the term 'a'");
  expect_refusal("{\"@graph\": [{},\n {\"a:p\": \"x}\n]}", "2:13", "cut off");
  expect_refusal("{\"@graph\": [{},\n{},]}", "2:4", "no comma");
  expect_refusal("{\"@graph\": [{},\n{}", "2:3", "ends before");
  expect_refusal("{\"@graph\": [{},\n{}]", "2:4", "ends before");
  expect_refusal("[{}\n{}]", "2:1", "expected ','");
  expect_refusal("[{},\n", "2:1", "ends before");
  expect_refusal("{}\n{\"a:p\": \"caf\xE9\"}", "2:13", "Latin-1");
  expect_refusal("{\n// note\n}", "2:1", "no comments");
  expect_refusal("{} 12", "1:4", "an object or an array");
}

TEST_F(JsonLdDocuments, SkippingDropsAWholeItemOrLine) {
  options.skip_invalid = true;
  const std::string bad = R"({"@id": "a:t", "a:p": "lost", "a:q": {"@id": 1}})";
  for (const std::string& text : {"[" + bad + "," + node + "]", "{\"@graph\": [" + node + "," + bad + "]}", bad + node,
                                  "[{\"a:p\": nul}," + node + "]", node + "\n{\"a:p\": [1,\n{}\n",
                                  node + "\r\n{\"a:p\": \"x\r\n{}", node + "\nnoise\n", node + "\n[note] text\n"}) {
    warnings.clear();
    EXPECT_EQ(read("a.jsonld", text), statement) << text;
    EXPECT_EQ(format_rows(read_in_tiny_cuts(text, options, {.chunk = 8, .large_object = 32, .hole = 2})), statement)
        << text;
    EXPECT_EQ(warnings.size(), 2) << text;
  }
  expect_refusal("[{\"@context\": 1}]", "1:3", "invalid local context");
  EXPECT_THAT(refusal("a.jsonld", "[{}, {\"a:p\": [1}, {}]").what(), HasSubstr("ends before"));
}

TEST_F(JsonLdDocuments, WhatFollowsALargeGraphStillHoldsInIt) {
  const std::string graph = "{\"@graph\": [" + many_items(",\n") + R"(], "@id": "a:g", "@context": {"p": "a:p"}})";
  const std::string text = "[" + graph + "," + graph + "]";
  const std::string by_one = read("a.jsonld", text);
  EXPECT_EQ(std::ranges::count(by_one, '\n'), 2 * item_count);
  EXPECT_THAT(by_one, testing::EndsWith("]\\\"\" <a:g>\n"));
  EXPECT_TRUE(warnings.empty());

  options.threads = 3;
  const std::string pipe = folder.path() / "pipe";
  ASSERT_EQ(mkfifo(pipe.c_str(), 0600), 0);
  const std::jthread writer([&] { std::ofstream(pipe) << text; });
  options.format = RdfFormat::jsonld;
  EXPECT_TRUE(read_sources({{pipe}}) == by_one);
  EXPECT_TRUE(read_sources({{.path = "body", .content = text}}) == by_one);
}

TEST_F(JsonLdDocuments, ALargeArrayIsNeverInOneChunk) {
  struct : StatementSink {
    void add(unsigned, const Statement&) override {}
  } nowhere;
  const std::string items = many_items(",");
  for (const std::string& content :
       {"[" + items + "]", many_items("\n"), "{\"@graph\": [" + items + "], \"@id\": \"a:g\"}",
        R"({"@graph": [{"a:p": {"a:q": [)" + items + "]}}]}"}) {
    const auto open = [&] { return InputStream("text", content); };
    InputStream input = open();
    jsonld::RemoteContexts remote(options);
    jsonld::Cutter cutter(std::make_shared<jsonld::FileState>(std::make_shared<Document>(), options, remote), input,
                          open, nowhere);
    size_t total = 0;
    for (std::string text; !cutter.has_ended();) {
      total += cutter.next(text, 0).size;
      EXPECT_LE(text.size(), jsonld::CutSizes().chunk);
    }
    EXPECT_EQ(total, content.size());
  }
}

TEST_F(JsonLdDocuments, TenDifferentKeysAreReportedInOrderForAnyNumberOfThreads) {
  std::string text;
  for (int i = 0; i < 3000; ++i) text += "{\"k" + std::to_string(i / 200) + "\": \"" + std::string(300, 'x') + "\"}\n";
  options.threads = 3;
  read("a.jsonld", text);
  ASSERT_EQ(warnings.size(), 10);
  EXPECT_EQ(place_of(warnings[9]), "1801:2");
  EXPECT_THAT(warnings[9].what(), HasSubstr("no more"));
}

TEST_F(JsonLdDocuments, ASourceForOneGraphMayNameNoOther) {
  EXPECT_EQ(read_sources({{.path = "a", .graph = "a:g", .content = node, .is_one_graph = true}}),
            "<a:s> <a:p> \"x\" <a:g>\n");
  for (const std::string& text :
       {R"({"@id": "a:h", "@graph": )" + node + "}", std::string("<a:s> <a:p> <a:o> <a:h> .\n")}) {
    EXPECT_THROW(read_sources({{.path = "a", .content = text, .is_one_graph = true}}), Error);
  }
}

}  // namespace
}  // namespace asterism
