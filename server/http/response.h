#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "server/http/connection.h"
#include "server/http/request.h"
#include "server/http/status.h"

namespace asterism::http {

/// The answer to one request. Nothing is sent before the first piece of the body, which goes out with the header in
/// one write. A client can always tell a body that was not finished.
class Response {
 public:
  Response(Connection& connection, const Request& request)
      : connection_(connection),
        sends_body_(request.method != Method::head),
        chunked_(request.reads_chunks),
        keep_alive_(request.keep_alive) {}

  /// Throws for a value that is not printable ASCII, so that no text can become a field of its own.
  void add_field(std::string_view name, std::string_view value);
  /// Past it, a write that has to wait for the client fails.
  void set_deadline(Deadline deadline) { deadline_ = deadline; }

  /// A whole response. The body is UTF-8.
  void send(Status status, std::string_view media_type, std::string_view body);
  /// The next piece of a successful response, which is not copied. One that is both first and last is sent whole.
  void stream(std::string_view media_type, std::string_view piece, bool is_last);
  /// Sends the cause with the status or, if it is too late for that, breaks the response.
  void fail(Status status, std::string_view cause);

  bool has_begun() const { return state_ != State::unsent; }
  bool is_complete() const { return state_ == State::complete; }
  bool allows_next_request() const { return is_complete() && keep_alive_; }

 private:
  enum class State : uint8_t { unsent, streaming, complete, broken };

  std::string header(Status status, std::string_view media_type, std::optional<size_t> length) const;
  void write(Connection::Pieces pieces, State then);

  Connection& connection_;
  bool sends_body_;
  bool chunked_;
  bool keep_alive_;
  State state_ = State::unsent;
  std::string fields_;
  Deadline deadline_;
};

}  // namespace asterism::http
