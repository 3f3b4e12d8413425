#include "server/http/connection.h"

#include <poll.h>
#include <sys/socket.h>

#include <algorithm>
#include <optional>

#include <fmt/core.h>

namespace asterism::http {
namespace {

/// How often a blocked write looks at its signal and its deadlines.
constexpr int blocked_write_milliseconds = 25;

bool is_transient(int error) { return error == EAGAIN || error == EINTR; }

/// Sends as much as the socket takes at once, and removes that from the pieces.
bool send_some(int socket, Connection::Pieces& pieces) {
  std::array<iovec, std::tuple_size_v<Connection::Pieces>> vectors{};
  std::ranges::transform(pieces, vectors.begin(),
                         [](std::string_view piece) { return iovec{const_cast<char*>(piece.data()), piece.size()}; });
  const msghdr message{.msg_iov = vectors.data(), .msg_iovlen = vectors.size()};
  const ssize_t sent = sendmsg(socket, &message, MSG_DONTWAIT | MSG_NOSIGNAL);
  if (sent < 0 && is_transient(errno)) return false;
  if (sent < 0) throw Error(ErrorKind::cancelled, "the client has gone");
  size_t left = sent;
  for (std::string_view& piece : pieces) {
    const size_t size = std::min(left, piece.size());
    piece.remove_prefix(size);
    left -= size;
  }
  return true;
}

}  // namespace

size_t Connection::receive(std::span<char> into) {
  while (const int milliseconds = receive_by_.milliseconds_left()) {
    if (!wait_for(POLLIN, milliseconds)) continue;
    const ssize_t received = recv(socket_.get(), into.data(), into.size(), MSG_DONTWAIT);
    if (received >= 0) return received;
    if (!is_transient(errno)) break;
  }
  return 0;
}

bool Connection::begins_head_request(double seconds) {
  receive_by_ = Deadline::in(seconds);
  std::array<char, head_request_start.size()> start{};
  return std::string_view(start.data(), receive(start)) == head_request_start;
}

void Connection::send(Pieces pieces, Deadline give_up) {
  std::optional<Deadline> stalled;
  while (true) {
    const bool moved = send_some(socket_.get(), pieces);
    if (std::ranges::all_of(pieces, &std::string_view::empty)) return;
    if (moved || !stalled) stalled = Deadline::in(idle_seconds_);
    stop_signal_.check();
    if (give_up.has_passed()) throw Error::shortage("the time limit was reached while waiting for the client");
    if (stalled->has_passed()) {
      throw Error(ErrorKind::limit, fmt::format("the client has read nothing for {} s", idle_seconds_));
    }
    wait_for(POLLOUT, blocked_write_milliseconds);
  }
}

void Connection::reset_on_close(bool on) {
  const ::linger option{.l_onoff = on ? 1 : 0, .l_linger = 0};
  if (setsockopt(socket_.get(), SOL_SOCKET, SO_LINGER, &option, sizeof option) != 0) {
    throw_system_failure("set a socket's option");
  }
}

void Connection::linger(double seconds) {
  shutdown(socket_.get(), SHUT_WR);
  receive_by_ = Deadline::in(seconds);
  std::array<char, 16 << 10> dropped;
  while (receive(dropped) != 0 && !stop_signal_.raised()) {
  }
}

bool Connection::wait_for(short event, int milliseconds) const {
  pollfd wanted{.fd = socket_.get(), .events = event};
  return poll(&wanted, 1, milliseconds) > 0;
}

}  // namespace asterism::http
