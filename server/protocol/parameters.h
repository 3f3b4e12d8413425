#pragma once

#include <optional>
#include <string>
#include <vector>

#include "frontend/sparql/written_parameter.h"
#include "server/http/request.h"

namespace asterism::protocol {

/// What a request asks for, from its URL and its body together. Every text but the query and the terms is valid UTF-8.
struct Parameters {
  std::optional<std::string> query;
  std::vector<std::string> default_graphs;
  std::vector<std::string> named_graphs;
  std::vector<WrittenParameter> variables;  ///< From `$name=TERM`.
  std::optional<double> timeout_seconds;    ///< Above 0.
  std::string format;
  std::string emit;
  bool analyze = false;
  bool download = false;
};

/// Throws a Refusal for what the SPARQL 1.1 Protocol forbids, and for an update. Unknown parameters are ignored, as
/// clients send those of other servers along.
Parameters read_parameters(const http::Request& request);

}  // namespace asterism::protocol
