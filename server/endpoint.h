#pragma once

#include <string>

#include "engine/database.h"
#include "server/http/response.h"
#include "server/protocol/parameters.h"
#include "server/protocol/write_access.h"

namespace asterism {

/// What each path of the server does with one database. Safe to use from many threads.
class Endpoint {
 public:
  /// `url` is the server's, without a path.
  Endpoint(Database database, QueryOptions options, protocol::WriteAccess writing, const std::string& url);

  /// Completes the response or throws.
  void answer(const http::Request& request, http::Response& response, const StopSignal& stop) const;

 private:
  void query_or_update(const http::Request& request, http::Response& response, const StopSignal& stop) const;
  void query(const http::Request& request, const protocol::Parameters& parameters, http::Response& response,
             const StopSignal& stop) const;
  void update(const http::Request& request, const protocol::Parameters& parameters, http::Response& response,
              const StopSignal& stop) const;
  void explain(const http::Request& request, http::Response& response, const StopSignal& stop) const;
  std::string summary() const;
  /// The server's URL as the client knows it, without a path.
  std::string site_for(const http::Request& request) const;
  QueryOptions options_for(const protocol::Parameters& parameters, const StopSignal& stop) const;

  Database database_;
  QueryOptions options_;
  protocol::WriteAccess writing_;
  std::string url_;
};

}  // namespace asterism
