#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "server/http/limits.h"
#include "server/http/request.h"

namespace asterism::http {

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

 private:
  std::string_view unread() const { return {buffer_.data() + begin_, end_ - begin_}; }
  bool receive_more();
  bool skip_empty_lines();

  RequestSource& source_;
  Limits limits_;
  std::vector<char> buffer_;
  size_t begin_ = 0;
  size_t end_ = 0;
};

}  // namespace asterism::http
