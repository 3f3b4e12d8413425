#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/options.h"
#include "frontend/sparql/written_parameter.h"
#include "server/http/request.h"

namespace asterism::protocol {

/// What a request asks for, from its URL and its body together. Every text but the query, the update and the terms is
/// valid UTF-8.
struct Parameters {
  std::optional<std::string> query;
  std::optional<std::string> update;  ///< Never beside a query.
  std::vector<std::string> default_graphs;
  std::vector<std::string> named_graphs;
  // The same two for an update.
  std::vector<std::string> using_graphs;
  std::vector<std::string> using_named_graphs;
  size_t listed_changes = 0;
  std::optional<std::string> graph;         ///< Of the graph store. Empty for the default graph.
  std::vector<WrittenParameter> variables;  ///< From `$name=TERM`.
  std::optional<double> timeout_seconds;    ///< Above 0.
  std::optional<Dialect> dialect;
  std::optional<Describe> describe;
  std::optional<Entailment> entailment;
  std::string format;
  std::string emit;
  bool analyze = false;
  bool download = false;
};

/// Throws a Refusal for what the SPARQL 1.1 Protocol forbids. Unknown parameters are ignored, as
/// clients send those of other servers along.
Parameters read_parameters(const http::Request& request);

/// For the graph store, whose requests have them only in the URL.
Parameters read_store_parameters(const http::Request& request);

}  // namespace asterism::protocol
