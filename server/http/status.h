#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace asterism::http {

enum class Status : uint16_t {
  ok = 200,
  created = 201,
  no_content = 204,
  bad_request = 400,
  unauthorized = 401,
  forbidden = 403,
  not_found = 404,
  method_not_allowed = 405,
  not_acceptable = 406,
  request_timeout = 408,
  payload_too_large = 413,
  unsupported_media_type = 415,
  unprocessable = 422,
  header_too_large = 431,
  internal_error = 500,
  not_implemented = 501,
  bad_gateway = 502,
  unavailable = 503,
};

/// Ends a request with a status of its own, and a cause for a person to read.
class Refusal : public std::runtime_error {
 public:
  Refusal(Status status, const std::string& cause) : std::runtime_error(cause), status_(status) {}

  Status status() const { return status_; }

 private:
  Status status_;
};

}  // namespace asterism::http
