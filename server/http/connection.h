#pragma once

#include <array>
#include <string_view>
#include <utility>

#include "frontend/stop_signal.h"
#include "server/http/deadline.h"
#include "server/http/descriptor.h"
#include "server/http/request_reader.h"

namespace asterism::http {

/// One client's socket. No call waits for longer than the idle time.
class Connection final : public RequestSource {
 public:
  /// What one system call sends, one after the other.
  using Pieces = std::array<std::string_view, 3>;

  Connection(Descriptor socket, double idle_seconds) : socket_(std::move(socket)), idle_seconds_(idle_seconds) {}

  /// Starts the wait for a request.
  void expect_request() { receive_by_ = Deadline::in(idle_seconds_); }
  /// Waits that long for the first bytes, and takes them. For a client that will be refused whatever it asks.
  bool begins_head_request(double seconds);
  size_t receive(std::span<char> into) override;
  void request_began() override { expect_request(); }
  void allow_body() override { send({"HTTP/1.1 100 Continue\r\n\r\n"}); }

  /// Throws an Error if the client has gone or stopped reading, or has to be waited for past `give_up` or the signal.
  void send(Pieces pieces, Deadline give_up = {});

  /// While this is on, closing the socket resets it, even if the process is killed.
  void reset_on_close(bool on);
  /// Says that nothing follows, and drops what still arrives: closing on unread bytes would discard the response.
  void linger(double seconds);

  int descriptor() const { return socket_.get(); }
  /// Raised when the client has gone, or the server can wait no longer.
  StopSignal& stop_signal() { return stop_signal_; }

 private:
  bool wait_for(short event, int milliseconds) const;

  Descriptor socket_;
  double idle_seconds_;
  Deadline receive_by_;
  StopSignal stop_signal_;
};

}  // namespace asterism::http
