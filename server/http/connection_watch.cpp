#include "server/http/connection_watch.h"

#include <sys/epoll.h>
#include <sys/socket.h>

#include <chrono>

namespace asterism::http {
namespace {

constexpr int stop_check_milliseconds = 100;

}  // namespace

ConnectionWatch::Entry::Entry(ConnectionWatch& watch, Connection& connection) : watch_(watch) {
  const std::lock_guard lock(watch_.mutex_);
  if (watch_.draining_) throw Error(ErrorKind::cancelled, "the server is stopping");
  key_ = ++watch_.last_key_;
  epoll_event event{.events = EPOLLRDHUP | EPOLLONESHOT, .data = {.u64 = key_}};
  if (epoll_ctl(watch_.events_.get(), EPOLL_CTL_ADD, connection.descriptor(), &event) != 0) {
    throw_system_failure("watch a client");
  }
  watch_.connections_.emplace(key_, &connection);
}

ConnectionWatch::Entry::~Entry() {
  const std::lock_guard lock(watch_.mutex_);
  watch_.connections_.erase(key_);
  if (watch_.connections_.empty()) watch_.emptied_.notify_all();
}

ConnectionWatch::ConnectionWatch() : events_(epoll_create1(EPOLL_CLOEXEC)) {}

void ConnectionWatch::run_until(const StopSignal& stop) {
  while (!stop.raised()) {
    epoll_event event{};
    if (epoll_wait(events_.get(), &event, 1, stop_check_milliseconds) != 1) continue;
    const uint64_t key = event.data.u64;
    const std::lock_guard lock(mutex_);
    if (const auto found = connections_.find(key); found != connections_.end()) found->second->stop_signal().raise();
  }
}

void ConnectionWatch::drain(double seconds) {
  std::unique_lock lock(mutex_);
  draining_ = true;
  for (const auto& [key, connection] : connections_) shutdown(connection->descriptor(), SHUT_RD);
  emptied_.wait_for(lock, std::chrono::duration<double>(seconds), [&] { return connections_.empty(); });
  for (const auto& [key, connection] : connections_) connection->stop_signal().raise();
}

}  // namespace asterism::http
