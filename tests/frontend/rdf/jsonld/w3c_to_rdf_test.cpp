// The toRdf tests of github.com/w3c/json-ld-api. Each runs on the whole file, and again in the finest cuts.
#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>
#include <string>

#include <boost/json/parse.hpp>

#include "tests/frontend/rdf/jsonld/cut_rows.h"
#include "tests/support/isomorphism.h"

namespace asterism {
namespace {

constexpr std::string_view published_tests = "https://w3c.github.io/json-ld-api/tests/";

constexpr const char* generalized_rdf = "needs the option produceGeneralizedRdf, which allows blank predicates";
constexpr const char* rdf_direction = "needs the option rdfDirection, which is not normative";
constexpr const char* mode_1_0 = "needs the option processingMode json-ld-1.0";
constexpr const char* only_1_0 = "is for processors of JSON-LD 1.0 alone, and 1.1 says otherwise";

/// The tests that fail, and why.
const std::map<std::string, std::string> to_rdf_exclusions{
    {"0118", generalized_rdf},
    {"e075", generalized_rdf},
    {"di09", rdf_direction},
    {"di10", rdf_direction},
    {"di11", rdf_direction},
    {"di12", rdf_direction},
    {"c029", mode_1_0},
    {"ep02", mode_1_0},
    {"er21", mode_1_0},
    {"er42", mode_1_0},
    {"pi01", mode_1_0},
    {"tn01", mode_1_0},
    {"e014", only_1_0},
    {"e026", only_1_0},
    {"e071", only_1_0},
    {"e115", only_1_0},
    {"e116", only_1_0},
    {"er24", only_1_0},
    {"er32", only_1_0},
    {"e077", "needs the option expandContext, which gives a document a context that it does not name"},
};

std::string content_of(const std::filesystem::path& file) {
  std::ostringstream text;
  text << std::ifstream(file, std::ios::binary).rdbuf();
  return text.str();
}

/// Empty if the object lacks it.
std::string text_at(const boost::json::object& object, const char* key) {
  return object.contains(key) ? std::string(object.at(key).as_string()) : "";
}

ReadOptions options_for(const boost::json::object& test, const std::filesystem::path& folder) {
  ReadOptions options{.format = RdfFormat::jsonld};
  if (test.contains("option")) options.base = text_at(test.at("option").as_object(), "base");
  if (options.base.empty()) options.base = std::string(published_tests) + text_at(test, "input");
  options.fetch_context = [folder](const std::string& iri) -> std::optional<FetchedDocument> {
    if (!iri.starts_with(published_tests)) return std::nullopt;
    return FetchedDocument{.iri = iri, .body = content_of(folder / iri.substr(published_tests.size()))};
  };
  return options;
}

/// Empty if the test passes. A negative test must fail with its own error code.
std::string run_to_rdf_test(const boost::json::object& test, const std::filesystem::path& folder, bool in_cuts) {
  const std::filesystem::path input = folder / text_at(test, "input");
  const std::string code = text_at(test, "expectErrorCode");
  const ReadOptions options = options_for(test, folder);
  TermRows rows;
  try {
    rows = in_cuts ? read_in_tiny_cuts(content_of(input), options) : distinct_rows(read_statements({{input}}, options));
  } catch (const Error& error) {
    const std::string message = error.what();
    const bool is_expected = message.starts_with(code + ":") || message.starts_with(code + " of ");
    return is_expected && error.kind() == ErrorKind::bad_input ? ""
                                                               : "expected '" + code + "', got " + error.describe();
  }
  if (!code.empty()) return "expected '" + code + "', got\n" + format_rows(rows);
  if (!test.contains("expect")) return "";
  try {
    const TermRows expected = distinct_rows(read_statements({{folder / text_at(test, "expect")}}, {.strict = true}));
    return isomorphic(rows, expected) ? "" : "read\n" + format_rows(rows) + "expected\n" + format_rows(expected);
  } catch (const Error& error) {
    return "the expected result is not RDF: " + error.describe();
  }
}

class W3cJsonLd : public testing::TestWithParam<bool> {};

TEST_P(W3cJsonLd, ToRdf) {
  const char* const folder = std::getenv("ASTERISM_JSONLD_TESTS");
  if (folder == nullptr || *folder == 0)
    GTEST_SKIP() << "ASTERISM_JSONLD_TESTS does not name the tests of w3c/json-ld-api";
  const boost::json::value manifest =
      boost::json::parse(content_of(std::filesystem::path(folder) / "toRdf-manifest.jsonld"));
  const boost::json::array& tests = manifest.at("sequence").as_array();
  EXPECT_EQ(tests.size(), 467);
  size_t excluded = 0;
  for (const boost::json::value& test : tests) {
    const std::string name = text_at(test.as_object(), "@id").substr(std::string_view("#t").size());
    const std::string failure = run_to_rdf_test(test.as_object(), folder, GetParam());
    if (to_rdf_exclusions.contains(name)) {
      ++excluded;
      EXPECT_FALSE(failure.empty()) << name << " passes, but is excluded as it " << to_rdf_exclusions.at(name);
    } else {
      EXPECT_TRUE(failure.empty()) << name << ": " << failure;
    }
  }
  EXPECT_EQ(excluded, to_rdf_exclusions.size());
}

INSTANTIATE_TEST_SUITE_P(Read, W3cJsonLd, testing::Bool(),
                         [](const auto& run) { return run.param ? "InCuts" : "Whole"; });

}  // namespace
}  // namespace asterism
