#pragma once

#include <string>

#include "server/http/response.h"

namespace asterism::protocol {

/// Who may change the data.
struct WriteAccess {
  bool is_allowed = false;
  std::string token;  ///< If there is one, a request must bear it.

  /// Throws a Refusal unless this request may.
  void admit(const http::Request& request, http::Response& response) const;
};

}  // namespace asterism::protocol
