#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "server/http/limits.h"
#include "server/http/request.h"

namespace asterism::http {

inline constexpr std::string_view head_request_start = "HEAD ";

/// Where requests come from.
class RequestSource {
 public:
  virtual ~RequestSource() = default;
  /// Waits for some bytes. Gives 0 if no more will come, or none in time.
  virtual size_t receive(std::span<char> into) = 0;
  /// The first byte of a request is here.
  virtual void request_began() = 0;
  /// The client waits for leave to send its body.
  virtual void allow_body() = 0;
};

/// Cuts the bytes of one connection into requests.
class RequestReader {
 public:
  RequestReader(RequestSource& source, const Limits& limits) : source_(source), limits_(limits) {}

  /// Nothing if the connection ends between two requests. After a Refusal no further request can be read.
  std::optional<Request> next();
  /// Whether the request that was read or refused last is a HEAD, whose response must have no body.
  bool is_at_head_request() const { return start_ == head_request_start; }

 private:
  std::string_view unread() const { return {buffer_.data() + begin_, end_ - begin_}; }
  bool receive_more();
  bool skip_empty_lines();

  RequestSource& source_;
  Limits limits_;
  std::vector<char> buffer_;
  std::string start_;  ///< Of the current request.
  size_t begin_ = 0;
  size_t end_ = 0;
};

}  // namespace asterism::http
