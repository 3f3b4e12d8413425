#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/term.h"
#include "tests/support/rdf_graph.h"

namespace asterism {

/// The checkout of w3c/rdf-tests that the environment variable ASTERISM_RDF_TESTS names, if it is set.
std::optional<std::filesystem::path> w3c_tests_folder();

/// One test of a W3C manifest. Files are named by `file:` IRIs.
struct ManifestEntry {
  Term node;
  std::string name;  ///< What follows the last `#` or `/` of the node's IRI. Two manifests may share a name.
  std::string type;  ///< The same part of its type, such as `QueryEvaluationTest`.
  Term action;       ///< A file, or a node that `graph` describes.
  std::optional<Term> result;
  std::string assumed_base;  ///< The IRI at which the manifest says that its folder is published, or empty.
  std::filesystem::path manifest;
  std::shared_ptr<const RdfGraph> graph;  ///< The whole manifest.
};

/// The entries of a manifest and of those that it includes, in order.
std::vector<ManifestEntry> read_manifest(const std::filesystem::path& file);

/// The inverse of file_iri.
std::filesystem::path path_of_file_iri(std::string_view iri);

}  // namespace asterism
