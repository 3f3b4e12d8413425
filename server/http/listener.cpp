#include "server/http/listener.h"

#include <netdb.h>
#include <netinet/tcp.h>
#include <sys/socket.h>

#include <array>
#include <charconv>
#include <chrono>
#include <memory>
#include <thread>

#include <fmt/core.h>

namespace asterism::http {
namespace {

using AddressList = std::unique_ptr<addrinfo, decltype(&freeaddrinfo)>;

AddressList resolve_address(const std::string& address) {
  const size_t colon = address.rfind(':');
  const std::string port = colon == std::string::npos ? "" : address.substr(colon + 1);
  std::string host = address.substr(0, colon);
  if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);
  uint16_t number = 0;
  const auto [end, error] = std::from_chars(port.data(), port.data() + port.size(), number);
  if (host.empty() || error != std::errc() || end != port.data() + port.size()) {
    throw Error(ErrorKind::usage, fmt::format("'{}' is not HOST:PORT, as in 127.0.0.1:7878 or [::1]:7878", address));
  }
  const addrinfo hints{.ai_flags = AI_NUMERICSERV, .ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  if (const int code = getaddrinfo(host.c_str(), port.c_str(), &hints, &found)) {
    throw Error(ErrorKind::io, fmt::format("cannot listen on {}: {}", address, gai_strerror(code)));
  }
  return {found, freeaddrinfo};
}

Descriptor listen_on(const std::string& address) {
  const AddressList found = resolve_address(address);
  // Of a name with both kinds of address, IPv4 is the one that every client tries.
  const addrinfo* chosen = found.get();
  while (chosen->ai_family != AF_INET && chosen->ai_next != nullptr) chosen = chosen->ai_next;

  Descriptor socket(::socket(chosen->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0));
  const int on = 1;
  // Accepted sockets inherit TCP_NODELAY.
  if (setsockopt(socket.get(), SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) != 0 ||
      setsockopt(socket.get(), IPPROTO_TCP, TCP_NODELAY, &on, sizeof on) != 0 ||
      bind(socket.get(), chosen->ai_addr, chosen->ai_addrlen) != 0 || listen(socket.get(), SOMAXCONN) != 0) {
    throw_system_failure("listen on " + address);
  }
  return socket;
}

std::string bound_address(int socket) {
  sockaddr_storage storage{};
  auto* const address = reinterpret_cast<sockaddr*>(&storage);
  socklen_t size = sizeof storage;
  std::array<char, NI_MAXHOST> host{};
  std::array<char, NI_MAXSERV> port{};
  if (getsockname(socket, address, &size) != 0 || getnameinfo(address, size, host.data(), host.size(), port.data(),
                                                              port.size(), NI_NUMERICHOST | NI_NUMERICSERV) != 0) {
    throw_system_failure("tell the server's address");
  }
  return storage.ss_family == AF_INET6 ? fmt::format("[{}]:{}", host.data(), port.data())
                                       : fmt::format("{}:{}", host.data(), port.data());
}

}  // namespace

Listener::Listener(const std::string& address) : socket_(listen_on(address)), address_(bound_address(socket_.get())) {}

std::optional<Descriptor> Listener::accept() const {
  while (!closed_) {
    const int client = accept4(socket_.get(), nullptr, nullptr, SOCK_CLOEXEC);
    if (client >= 0) return Descriptor(client);
    // Without descriptors or memory, the client stays in the queue until another has left.
    if (errno != EINTR && errno != ECONNABORTED) std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return std::nullopt;
}

void Listener::close() {
  closed_ = true;
  shutdown(socket_.get(), SHUT_RDWR);
}

}  // namespace asterism::http
