#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "server/http/response.h"

namespace asterism::protocol {

/// Which web pages may read the server's answers.
class Access {
 public:
  /// `origins` are as a browser sends them, or `*`. With `checks_host`, a request must be addressed to an IP address,
  /// to localhost or to one of `host_names`: a page from elsewhere can point its own name at 127.0.0.1.
  Access(const std::vector<std::string>& origins, bool checks_host, std::vector<std::string> host_names);

  /// Throws a Refusal for another host's request. Adds the CORS fields that the origin is due.
  void admit(const http::Request& request, http::Response& response) const;

 private:
  bool is_own_host(std::string_view host) const;

  std::vector<std::string> origins_;
  bool checks_host_;
  std::vector<std::string> host_names_;
};

/// Whether the text is made only of what HOST:PORT can have.
bool is_plain_authority(std::string_view text);

}  // namespace asterism::protocol
