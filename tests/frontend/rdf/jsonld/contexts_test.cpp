#include <functional>
#include <map>

#include "frontend/rdf/read_limits.h"
#include "tests/frontend/rdf/reader_fixture.h"
#include "tests/support/sized_stack.h"

namespace asterism {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class JsonLdContexts : public ReaderFixture {
 protected:
  static std::string using_context(const std::string& context) {
    return R"({"@context": )" + context + R"(, "@id": "a:s", "p": "x"})";
  }

  void expect_limit(const std::string& text, const std::string& cause) {
    const Error error = refusal("a.jsonld", text);
    EXPECT_EQ(error.kind(), ErrorKind::limit);
    EXPECT_THAT(error.what(), HasSubstr(cause));
  }

  /// Each term needs the one after it.
  static std::string chain_of_terms(size_t length) {
    std::string terms;
    for (size_t i = 1; i < length; ++i) terms += "\"t" + std::to_string(i) + "\": \"t" + std::to_string(i + 1) + "\", ";
    return "{" + terms + "\"t" + std::to_string(length) + R"(": "a:p"})";
  }

  const std::string statement = "<a:s> <a:p> \"x\"\n";
};

TEST_F(JsonLdContexts, AContextThatIsNotAtHandIsNamedWithBothOptions) {
  options.skip_invalid = true;
  const auto names_all = AllOf(HasSubstr("http://e/dir/c"), HasSubstr("--context"), HasSubstr("--allow-service"));
  EXPECT_THAT(refusal("a.jsonld", using_context("\"c\"")).what(), names_all);
  options.fetch_context = [](const std::string&) { return std::nullopt; };
  const Error error = refusal("a.jsonld", using_context(R"({"@import": "c"})"));
  EXPECT_THAT(error.what(), names_all);
  EXPECT_EQ(place_of(error), "1:15");
}

TEST_F(JsonLdContexts, ADocumentCannotMakeAFileBeOpened) {
  options.base.clear();
  folder.write("c", R"({"@context": {"p": "a:p"}})");
  EXPECT_THAT(refusal("a.jsonld", using_context("\"c\"")).what(), HasSubstr("--context"));
}

TEST_F(JsonLdContexts, AFileComesBeforeFetchingAndEachIsGotOnce) {
  options.contexts = {{"http://e/one", folder.write("one", "\xEF\xBB\xBF{\"@context\": \"two\"}")}};
  std::vector<std::string> fetched;
  options.fetch_context = [&](const std::string& iri) {
    fetched.push_back(iri);
    return FetchedDocument{.iri = "http://moved/two",
                           .body = iri.ends_with("two") ? R"({"@context": "three"})" : R"({"@context": {"p": "a:p"}})"};
  };
  const std::string file = folder.write("a.jsonld", repeated(using_context("\"/one\""), 2));
  EXPECT_EQ(read_sources({{file}, {file}}), repeated(statement, 4));
  EXPECT_THAT(fetched, testing::ElementsAre("http://e/two", "http://moved/three"));
}

TEST_F(JsonLdContexts, AFaultInARemoteContextNamesIt) {
  for (const auto& [body, cause] : std::map<std::string, std::string>{{"{\n\"@context\": {,}}", "line 2, column 14"},
                                                                      {"<html>", "HTML"},
                                                                      {"{}", "with a @context"},
                                                                      {R"({"@context": {"p": 1}})", "the term 'p'"}}) {
    options.contexts = {{"a:c", folder.write("c", body)}};
    const Error error = refusal("a.jsonld", using_context("\"a:c\""));
    EXPECT_THAT(error.what(), AllOf(HasSubstr("'a:c'"), HasSubstr(cause)));
    EXPECT_EQ(place_of(error), "1:2");
  }
  options.contexts = {{"a:c", folder.path() / "absent"}};
  EXPECT_EQ(refusal("a.jsonld", using_context("\"a:c\"")).kind(), ErrorKind::io);
}

TEST_F(JsonLdContexts, ThePrefixesOfTheFirstContextAreKept) {
  struct : StatementSink {
    void add(unsigned, const Statement&) override {}
    void add_prefix(std::string_view name, std::string_view iri) override { text.append(name).append("=").append(iri); }
    std::string text;
  } sink;
  const std::string text = using_context(R"({"ex": "http://e/", "p": "ex:p", "odd name": "http://o/"})");
  read_rdf({{.path = "a", .content = text}}, options, sink);
  EXPECT_EQ(sink.text, "ex=http://e/");
}

TEST_F(JsonLdContexts, ContextsHaveLimits) {
  expect_limit(using_context(chain_of_terms(rdf_limits::context_recursion + 1)), "depend on each other");
  expect_limit(using_context("[" + repeated("{},", rdf_limits::context_layers) + "{}]"), "more contexts hold");
  std::string terms = R"({"@vocab": "a:)" + std::string(size_t{1} << 20, 'v') + '"';
  for (int i = 0; i < 200; ++i) terms += ", \"t" + std::to_string(i) + "\": {}";
  expect_limit(using_context(terms + "}"), "the definitions take more");

  // Each of these contexts includes the next one twice.
  options.fetch_context = [](const std::string& iri) {
    const std::string next = '"' + iri + "x\"";
    return FetchedDocument{.body = R"({"@context": [)" + (iri.size() < 50 ? next + "," + next : "") + "]}"};
  };
  expect_limit(using_context("\"a:\""), "context overflow");
  options.fetch_context = [](const std::string&) { return FetchedDocument{.body = R"({"@context": {}})"}; };
  std::string lines;
  for (size_t i = 0; i <= rdf_limits::remote_contexts; ++i)
    lines += R"({"@context": "a:)" + std::to_string(i) + "\"}\n";
  expect_limit(lines, "more remote contexts");
}

TEST_F(JsonLdContexts, TheDeepestDocumentsNeedLittleStack) {
  const size_t levels = rdf_limits::json_nesting - 2;
  const std::string context = R"({"@context": {"l": {"@id": "a:l", "@container": "@list"},
                                               "g": {"@id": "a:g", "@container": "@graph"}}, )";
  const std::string innermost = R"({"@context": )" + chain_of_terms(rdf_limits::context_recursion - 1) + "}";
  std::function<void()> work = [&] {
    for (const std::string key : {"\"a:p\": ", "\"l\": ", "\"g\": "}) {
      std::string text = context + key;
      text.append(repeated("{" + key, levels - 1)).append(innermost).append(repeated("}", levels));
      EXPECT_NE(read("a.jsonld", text), "");
    }
    EXPECT_NE(read("a.jsonld", context + "\"l\": " + repeated("[", levels) + repeated("]", levels) + "}"), "");
    expect_limit(repeated("[", 100000), "nested deeper");
    expect_limit(repeated("{\"a:p\":", 100000), "nested deeper");
  };
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
  constexpr size_t stack_bytes = size_t{8} << 20;
#else
  constexpr size_t stack_bytes = size_t{512} << 10;
#endif
  run_with_stack_of(stack_bytes, work);
}

}  // namespace
}  // namespace asterism
