#pragma once

#include <atomic>
#include <optional>
#include <string>

#include "server/http/descriptor.h"

namespace asterism::http {

/// A listening socket, from which many threads may accept at once.
class Listener {
 public:
  /// `address` is HOST:PORT, with an IPv6 host in square brackets. With port 0 the system chooses one.
  explicit Listener(const std::string& address);

  /// The numeric HOST:PORT that was bound.
  const std::string& address() const { return address_; }
  bool is_loopback() const { return address_.starts_with("127.") || address_.starts_with("[::1]"); }

  /// Waits for a client. Nothing once the listener is closed.
  std::optional<Descriptor> accept() const;
  /// Refuses new clients, and wakes every thread in accept().
  void close();

 private:
  Descriptor socket_;
  std::string address_;
  std::atomic<bool> closed_ = false;
};

}  // namespace asterism::http
