#include "tests/conformance/harness.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "frontend/error.h"
#include "frontend/results/result_writer.h"
#include "frontend/sparql/parser.h"
#include "frontend/vocabulary.h"
#include "tests/conformance/exclusions.h"
#include "tests/conformance/expected_answer.h"
#include "tests/conformance/result_files.h"
#include "tests/support/manifest.h"

namespace asterism::conformance {
namespace {

constexpr const char* no_checkout = "set ASTERISM_RDF_TESTS to a checkout of github.com/w3c/rdf-tests";

std::string query_test_iri(std::string_view name) {
  return std::string("http://www.w3.org/2001/sw/DataAccess/tests/test-query#").append(name);
}

std::string name_of(const ManifestEntry& entry) { return entry.manifest.parent_path().filename() / entry.name; }

/// A test names one regime, or a list of them.
bool has_regime(const ManifestEntry& entry, std::string_view regime) {
  const RdfGraph& graph = *entry.graph;
  std::optional<Term> rest =
      graph.object(entry.action, "http://www.w3.org/ns/sparql-service-description#entailmentRegime");
  for (; rest; rest = graph.object(*rest, vocabulary::rdf_rest)) {
    if (rest == Term::iri(regime) || graph.object(*rest, vocabulary::rdf_first) == Term::iri(regime)) return true;
  }
  return false;
}

std::vector<ManifestEntry> entries_of(const Suite& suite, bool syntax) {
  std::vector<ManifestEntry> entries = read_manifest(*w3c_tests_folder() / "sparql" / suite.manifest);
  std::erase_if(entries, [&](const ManifestEntry& entry) {
    return (entry.type.find("SyntaxTest") != std::string::npos) != syntax ||
           (!suite.regime.empty() && !has_regime(entry, suite.regime));
  });
  EXPECT_EQ(entries.size(), syntax ? suite.syntax_tests : suite.evaluation_tests) << suite.manifest;
  return entries;
}

/// The suites expect the files that FROM names to be fetched, so they are loaded as named graphs.
std::vector<RdfSource> files_of(const ManifestEntry& entry, const Query& query) {
  std::vector<RdfSource> files;
  for (const Term& file : entry.graph->objects(entry.action, query_test_iri("data"))) {
    files.push_back({path_of_file_iri(file.text), ""});
  }
  std::set<std::string> named;
  for (const Term& file : entry.graph->objects(entry.action, query_test_iri("graphData"))) named.insert(file.text);
  if (query.dataset) {
    named.insert(query.dataset->default_graphs.begin(), query.dataset->default_graphs.end());
    named.insert(query.dataset->named_graphs.begin(), query.dataset->named_graphs.end());
  }
  for (const std::string& iri : named) files.push_back({path_of_file_iri(iri), iri});
  return files;
}

std::optional<std::string> failure_of(const ManifestEntry& entry, const Runner& runner) {
  const std::string query_iri = entry.graph->object(entry.action, query_test_iri("query")).value().text;
  const std::string text = read_file(path_of_file_iri(query_iri));
  const Query query = parse_query(text, {.base = query_iri});
  const Job job{files_of(entry, query), text, query_iri};
  const bool lax =
      entry.graph->object(entry.node, "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#resultCardinality")
          .has_value();

  const std::filesystem::path expected = path_of_file_iri(entry.result.value().text);
  if (expected.extension() == ".ttl" || expected.extension() == ".rdf") {
    reference::AnswerSink sink;
    runner(job, sink);
    return mismatch(query, read_rdf_result(expected), sink.answer(), lax);
  }
  const ResultFormat format = result_format_by_extension(expected.extension().string()).value();
  std::string written;
  runner(job, *make_result_writer(format, {}, [&](std::string_view piece) { written += piece; }));
  return mismatch(query, parse_result(read_file(expected), format), parse_result(written, format), lax);
}

bool lists(const std::vector<Exclusion>& exclusions, const std::string& test) {
  return std::ranges::count(exclusions, test, &Exclusion::test) != 0;
}

}  // namespace

void check_syntax(const Suite& suite) {
  if (!w3c_tests_folder()) GTEST_SKIP() << no_checkout;
  for (const ManifestEntry& entry : entries_of(suite, true)) {
    const bool is_valid = entry.type.starts_with("Positive");
    try {
      parse_query(read_file(path_of_file_iri(entry.action.text)), {.base = entry.action.text});
      EXPECT_TRUE(is_valid) << name_of(entry) << " is accepted";
    } catch (const Error& error) {
      EXPECT_FALSE(is_valid) << name_of(entry) << ": " << error.describe();
      EXPECT_EQ(error.kind(), ErrorKind::bad_input) << name_of(entry);
    }
  }
}

void check_evaluation(const Suite& suite, const Runner& runner, const std::vector<Exclusion>& also_excluded) {
  if (!w3c_tests_folder()) GTEST_SKIP() << no_checkout;
  for (const ManifestEntry& entry : entries_of(suite, false)) {
    std::optional<std::string> failure;
    try {
      failure = failure_of(entry, runner);
    } catch (const std::exception& error) {
      failure = error.what();
    }
    const std::string name = name_of(entry);
    const bool excluded = lists(contradictions, name) || lists(also_excluded, name);
    if (excluded && !failure) ADD_FAILURE() << name << " passes, so it must not be excluded";
    if (!excluded && failure) ADD_FAILURE() << name << ": " << *failure;
  }
}

}  // namespace asterism::conformance
