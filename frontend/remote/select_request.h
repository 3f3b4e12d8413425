#pragma once

#include "frontend/remote/http_client.h"
#include "frontend/remote/solution_reader.h"

namespace asterism::remote {

/// The endpoint has said, before any solution, that the request or its result is more than it takes.
class TooMuchAsked : public Error {
 public:
  explicit TooMuchAsked(const std::string& message) : Error(ErrorKind::remote, message) {}
};

struct SelectRequest {
  const std::string& endpoint;
  const std::string& query;
  const std::vector<std::string>& names;  ///< Of the variables that a Solution has.
  std::function<void(Solution&)> on_solution;
  /// Told, before they are parsed, how many bytes have arrived since the last solution.
  std::function<void(uint64_t bytes)> on_pending;
  std::function<void()> on_pause;  ///< All that has arrived has been parsed.
};

/// Asks by the SPARQL 1.1 Protocol. Throws unless the reply is a whole result.
void select_from(HttpClient& client, const SelectRequest& request);

}  // namespace asterism::remote
