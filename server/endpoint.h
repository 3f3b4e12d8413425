#pragma once

#include <string>

#include "engine/database.h"
#include "server/http/response.h"
#include "server/protocol/parameters.h"

namespace asterism {

/// What each path of the server does with one database. Safe to use from many threads.
class Endpoint {
 public:
  /// `url` is the server's, without a path.
  Endpoint(Database database, QueryOptions options, const std::string& url);

  /// Completes the response or throws.
  void answer(const http::Request& request, http::Response& response, const StopSignal& stop) const;

 private:
  void query(const http::Request& request, http::Response& response, const StopSignal& stop) const;
  void explain(const http::Request& request, http::Response& response, const StopSignal& stop) const;
  std::string summary() const;
  QueryOptions options_for(const protocol::Parameters& parameters, const StopSignal& stop) const;

  Database database_;
  QueryOptions options_;
  std::string endpoint_url_;
};

}  // namespace asterism
