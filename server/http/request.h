#pragma once

#include <cstdint>
#include <string>

namespace asterism::http {

enum class Method : uint8_t { get, head, post, put, remove, options, other };

/// The parts of a request that matter here, as the client wrote them. An absent field is empty.
struct Request {
  Method method = Method::other;
  std::string path;
  std::string query_string;  ///< Without its `?`.
  std::string host;
  std::string origin;
  std::string fetch_site;  ///< Sec-Fetch-Site.
  std::string authorization;
  std::string accept;
  std::string content_type;
  std::string body;
  bool reads_chunks = false;  ///< HTTP/1.0 does not.
  bool keep_alive = false;

  bool operator==(const Request&) const = default;
};

}  // namespace asterism::http
