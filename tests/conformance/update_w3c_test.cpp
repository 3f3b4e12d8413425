#include <gtest/gtest.h>

#include "engine/engine.h"
#include "frontend/sparql/parser.h"
#include "tests/conformance/result_files.h"
#include "tests/reference/answer.h"
#include "tests/support/isomorphism.h"
#include "tests/support/manifest.h"
#include "tests/support/scratch_folder.h"

namespace asterism::conformance {
namespace {

std::vector<ManifestEntry> update_entries(bool evaluates) {
  std::vector<ManifestEntry> entries =
      read_manifest(*w3c_tests_folder() / "sparql/sparql11/manifest-sparql11-update.ttl");
  std::erase_if(entries,
                [&](const ManifestEntry& entry) { return (entry.type == "UpdateEvaluationTest") != evaluates; });
  return entries;
}

std::string update_test_iri(std::string_view name) {
  return std::string("http://www.w3.org/2009/sparql/tests/test-update#").append(name);
}

/// Of a test's action or result.
std::vector<RdfSource> graph_store_files(const RdfGraph& manifest, const Term& node) {
  std::vector<RdfSource> files;
  for (const Term& file : manifest.objects(node, update_test_iri("data")))
    files.push_back({path_of_file_iri(file.text)});
  for (const Term& graph : manifest.objects(node, update_test_iri("graphData"))) {
    files.push_back({path_of_file_iri(manifest.object(graph, update_test_iri("graph")).value().text),
                     manifest.object(graph, "http://www.w3.org/2000/01/rdf-schema#label").value().text});
  }
  return files;
}

TermRows statements_in(const Database& database) {
  reference::AnswerSink sink;
  database.query("SELECT ?s ?p ?o ?g { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }", sink);
  TermRows rows = sink.answer().rows;
  for (TermRow& row : rows) row.resize(row.back() ? 4 : 3);
  return rows;
}

TEST(W3cSyntax, Sparql11Update) {
  if (!w3c_tests_folder()) GTEST_SKIP() << "set ASTERISM_RDF_TESTS to a checkout of github.com/w3c/rdf-tests";
  const std::vector<ManifestEntry> entries = update_entries(false);
  EXPECT_EQ(entries.size(), 63U);
  for (const ManifestEntry& entry : entries) {
    const bool is_valid = entry.type.starts_with("Positive");
    try {
      parse_update(read_file(path_of_file_iri(entry.action.text)), {.base = entry.action.text});
      EXPECT_TRUE(is_valid) << entry.name << " is accepted";
    } catch (const Error& error) {
      EXPECT_FALSE(is_valid) << entry.name << ": " << error.describe();
    }
  }
}

class W3cUpdate : public testing::TestWithParam<uint32_t> {};

TEST_P(W3cUpdate, LeavesTheExpectedStoreInMemoryAndOnDisk) {
  if (!w3c_tests_folder()) GTEST_SKIP() << "set ASTERISM_RDF_TESTS to a checkout of github.com/w3c/rdf-tests";
  const Engine engine({.verify_code = true});
  const std::vector<ManifestEntry> entries = update_entries(true);
  EXPECT_EQ(entries.size(), 94U);
  for (const ManifestEntry& entry : entries) {
    SCOPED_TRACE(entry.name);
    const ScratchFolder folder;
    const std::filesystem::path store = folder.path() / "store";
    engine.load(store, graph_store_files(*entry.graph, entry.action),
                {.shards = GetParam(), .partitioner = Partitioner::hash});
    const std::string request = entry.graph->object(entry.action, update_test_iri("request")).value().text;
    const Database database = engine.open(store);
    EXPECT_NO_THROW(
        database.update(read_file(path_of_file_iri(request)), {.query = {.base = request}, .loads_files = true}));
    const TermRows expected = distinct_rows(read_statements(graph_store_files(*entry.graph, entry.result.value())));
    for (const TermRows& found : {statements_in(database), statements_in(engine.open(store))})
      EXPECT_TRUE(isomorphic(expected, found)) << format_rows(found) << "is not\n" << format_rows(expected);
  }
}

INSTANTIATE_TEST_SUITE_P(Shards, W3cUpdate, testing::Values(1, 3));

}  // namespace
}  // namespace asterism::conformance
