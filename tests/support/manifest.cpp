#include "tests/support/manifest.h"

#include <cstdlib>
#include <stdexcept>

#include "frontend/text/iri.h"
#include "frontend/vocabulary.h"

namespace asterism {
namespace {

std::string manifest_iri(std::string_view name) {
  return std::string("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#").append(name);
}

std::string last_part(const Term& iri) { return iri.text.substr(iri.text.find_last_of("#/") + 1); }

std::vector<Term> members_of_lists(const RdfGraph& graph, const Term& subject, std::string_view property) {
  std::vector<Term> members;
  for (const Term& head : graph.objects(subject, manifest_iri(property))) {
    for (Term& member : graph.list(head)) members.push_back(std::move(member));
  }
  return members;
}

}  // namespace

std::optional<std::filesystem::path> w3c_tests_folder() {
  const char* folder = std::getenv("ASTERISM_RDF_TESTS");
  if (folder == nullptr || *folder == '\0') return std::nullopt;
  return std::filesystem::absolute(folder).lexically_normal();
}

std::vector<ManifestEntry> read_manifest(const std::filesystem::path& file) {
  const auto graph = std::make_shared<const RdfGraph>(file);
  std::vector<ManifestEntry> entries;
  for (const Term& manifest : graph->subjects(vocabulary::rdf_type, Term::iri(manifest_iri("Manifest")))) {
    const std::string base = graph->object(manifest, manifest_iri("assumedTestBase")).value_or(Term()).text;
    for (const Term& node : members_of_lists(*graph, manifest, "entries")) {
      entries.push_back({.node = node,
                         .name = last_part(node),
                         .type = last_part(graph->object(node, vocabulary::rdf_type).value()),
                         .action = graph->object(node, manifest_iri("action")).value(),
                         .result = graph->object(node, manifest_iri("result")),
                         .assumed_base = base,
                         .manifest = file,
                         .graph = graph});
    }
    for (const Term& included : members_of_lists(*graph, manifest, "include")) {
      for (ManifestEntry& entry : read_manifest(path_of_file_iri(included.text))) entries.push_back(std::move(entry));
    }
  }
  return entries;
}

std::filesystem::path path_of_file_iri(std::string_view iri) { return local_path_of(iri).value(); }

}  // namespace asterism
