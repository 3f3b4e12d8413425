#pragma once

#include <pthread.h>

#include <atomic>
#include <functional>
#include <mutex>
#include <string_view>
#include <vector>

#include "server/http/connection_watch.h"
#include "server/http/limits.h"
#include "server/http/listener.h"
#include "server/http/response.h"

namespace asterism::http {

/// Completes the response or throws. The signal is raised when nobody waits for it any more.
using Handler = std::function<void(const Request&, Response&, const StopSignal&)>;

/// Serves each connection on a thread of its own. The thread that accepts a client also answers it and then accepts
/// again, so a request is never handed over, and threads are made only when more clients than ever are connected.
class Service {
 public:
  /// `log` is told the failures that a client may not learn of, by one thread at a time.
  Service(const std::string& address, const Limits& limits, std::function<void(std::string_view)> log)
      : listener_(address), limits_(limits), log_(std::move(log)) {}

  const Listener& listener() const { return listener_; }

  /// Returns when the signal is raised and every thread has ended. It runs once.
  void run(Handler handler, const StopSignal& stop);

 private:
  bool start_thread();
  void accept_clients();
  bool admit();
  void converse(Connection& connection);
  void answer(const Request& request, Response& response, const StopSignal& stop);
  void log(std::string_view message);

  Listener listener_;
  Limits limits_;
  std::function<void(std::string_view)> log_;
  Handler handler_;
  ConnectionWatch watch_;
  std::mutex log_mutex_;
  std::mutex threads_mutex_;
  std::vector<pthread_t> threads_;
  std::atomic<unsigned> clients_ = 0;
  std::atomic<bool> stopping_ = false;
};

}  // namespace asterism::http
