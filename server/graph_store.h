#pragma once

#include <string>

#include "engine/database.h"
#include "server/http/response.h"
#include "server/protocol/write_access.h"

namespace asterism {

inline constexpr std::string_view graph_store_path = "/store";

/// One request of the SPARQL 1.1 Graph Store Protocol.
struct GraphStoreRequest {
  const Database& database;
  const protocol::WriteAccess& access;
  QueryOptions options;  ///< With the request's limits, and without graphs or parameters.
  std::string site;      ///< The server's URL as the client knows it, without a path.

  /// Completes the response or throws.
  void answer(const http::Request& request, http::Response& response) const;
};

}  // namespace asterism
