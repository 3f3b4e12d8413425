#include <gtest/gtest.h>

#include <map>
#include <string>

#include "frontend/rdf/reader.h"
#include "tests/support/isomorphism.h"
#include "tests/support/manifest.h"

namespace asterism {
namespace {

/// The name of each test that is known to fail, and why.
using SyntaxExclusions = std::map<std::string, std::string>;

/// Empty if the test passes.
std::string run_syntax_test(const ManifestEntry& entry) {
  const std::filesystem::path input = path_of_file_iri(entry.action.text);
  ReadOptions options{.strict = true};
  if (!entry.assumed_base.empty()) {
    options.base = entry.assumed_base + input.lexically_relative(entry.manifest.parent_path()).string();
  }
  const bool is_negative = entry.type.find("Negative") != std::string::npos;
  TermRows rows;
  try {
    rows = distinct_rows(read_statements({{input}}, options));
  } catch (const Error& error) {
    return is_negative && error.kind() == ErrorKind::bad_input ? "" : error.describe();
  }
  if (is_negative) return "accepted as\n" + format_rows(rows);
  if (entry.type.ends_with("PositiveSyntax")) return "";
  const TermRows expected = distinct_rows(read_statements({{path_of_file_iri(entry.result.value().text)}}, options));
  return isomorphic(rows, expected) ? "" : "read\n" + format_rows(rows) + "expected\n" + format_rows(expected);
}

void run_syntax_suite(const std::string& name, size_t count, const SyntaxExclusions& exclusions = {}) {
  const auto folder = w3c_tests_folder();
  if (!folder) GTEST_SKIP() << "ASTERISM_RDF_TESTS does not name a checkout of w3c/rdf-tests";
  const std::vector<ManifestEntry> entries = read_manifest(*folder / "rdf/rdf11" / name / "manifest.ttl");
  EXPECT_EQ(entries.size(), count);
  size_t excluded = 0;
  for (const ManifestEntry& entry : entries) {
    const std::string failure = run_syntax_test(entry);
    if (exclusions.contains(entry.name)) {
      ++excluded;
      EXPECT_FALSE(failure.empty()) << entry.name << " passes, but is excluded: " << exclusions.at(entry.name);
    } else {
      EXPECT_TRUE(failure.empty()) << entry.name << ": " << failure;
    }
  }
  EXPECT_EQ(excluded, exclusions.size());
}

TEST(W3cRdf, Turtle) { run_syntax_suite("rdf-turtle", 313); }
TEST(W3cRdf, TriG) { run_syntax_suite("rdf-trig", 356); }
TEST(W3cRdf, NTriples) { run_syntax_suite("rdf-n-triples", 70); }
TEST(W3cRdf, NQuads) { run_syntax_suite("rdf-n-quads", 87); }
TEST(W3cRdf, RdfXml) { run_syntax_suite("rdf-xml", 166); }

}  // namespace
}  // namespace asterism
