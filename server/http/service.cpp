#include "server/http/service.h"

#include <new>

#include <fmt/core.h>

#include "frontend/error.h"

namespace asterism::http {
namespace {

/// Parsing and planning recurse over a query, and the default for threads follows `ulimit -s`.
constexpr size_t stack_bytes = size_t{8} << 20;
/// For the queries that are running when the server is told to stop.
constexpr double grace_seconds = 2;
constexpr double linger_seconds = 1;
/// Shorter, as no other thread is left to accept.
constexpr double crowded_linger_seconds = 0.1;

/// Clients and proxies repeat a request after a 503, so that is only for what a retry can pass.
Status status_of_limit(const Error& error) {
  // A limit with a place is one on the request's text.
  if (error.location()) return Status::bad_request;
  return error.is_shortage() ? Status::unavailable : Status::unprocessable;
}

/// What the exception that is being handled means to a client.
Refusal current_refusal() {
  try {
    throw;
  } catch (const Refusal& refusal) {
    return refusal;
  } catch (const Error& error) {
    switch (error.kind()) {
      case ErrorKind::bad_input:
      case ErrorKind::usage: return {Status::bad_request, error.describe()};
      case ErrorKind::limit: return {status_of_limit(error), error.describe()};
      case ErrorKind::cancelled:
        return {Status::unavailable, "cancelled: the server is stopping, or the client has closed its side"};
      case ErrorKind::remote: return {Status::bad_gateway, error.describe()};
      case ErrorKind::io:
      case ErrorKind::internal: break;
    }
    return {Status::internal_error, error.describe()};
  } catch (const std::bad_alloc&) {
    return {Status::unavailable, "the server is out of memory"};
  } catch (const std::exception& error) {
    return {Status::internal_error, error.what()};
  }
}

void refuse_and_close(Connection& connection, const Refusal& refusal, bool is_head, double seconds) {
  Response(connection, Request{.method = is_head ? Method::head : Method::other})
      .fail(refusal.status(), refusal.what());
  connection.linger(seconds);
}

}  // namespace

void Service::run(Handler handler, const StopSignal& stop) {
  handler_ = std::move(handler);
  if (const std::lock_guard lock(threads_mutex_); !start_thread()) throw_system_failure("start a thread");
  watch_.run_until(stop);
  {
    const std::lock_guard lock(threads_mutex_);
    stopping_ = true;
  }
  listener_.close();
  watch_.drain(grace_seconds);
  for (const pthread_t thread : threads_) pthread_join(thread, nullptr);
  threads_.clear();
  handler_ = nullptr;
}

bool Service::start_thread() {
  const auto body = [](void* service) -> void* {
    static_cast<Service*>(service)->accept_clients();
    return nullptr;
  };
  threads_.emplace_back();
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, stack_bytes);
  const int failure = pthread_create(&threads_.back(), &attributes, body, this);
  pthread_attr_destroy(&attributes);
  if (failure == 0) return true;
  threads_.pop_back();
  errno = failure;
  return false;
}

void Service::accept_clients() {
  while (std::optional<Descriptor> socket = listener_.accept()) {
    Connection connection(std::move(*socket), limits_.idle_seconds);
    bool admitted = false;
    try {
      admitted = admit();
      if (admitted) {
        converse(connection);
      } else if (!stopping_) {
        const std::string cause = fmt::format("the server is at its limit of {} connections", clients_.load());
        const bool is_head = connection.begins_head_request(crowded_linger_seconds);
        refuse_and_close(connection, {Status::unavailable, cause}, is_head, crowded_linger_seconds);
      }
    } catch (const std::exception&) {
      if (const Refusal refusal = current_refusal(); refusal.status() == Status::internal_error) log(refusal.what());
    }
    if (admitted) --clients_;
  }
}

/// Always leaves one thread to accept, if only to refuse.
bool Service::admit() {
  const std::lock_guard lock(threads_mutex_);
  if (stopping_ || clients_ >= limits_.connections) return false;
  if (clients_ + 1 >= threads_.size() && !start_thread()) return false;
  ++clients_;
  return true;
}

void Service::converse(Connection& connection) {
  const ConnectionWatch::Entry watched(watch_, connection);
  RequestReader reader(connection, limits_);
  try {
    while (!stopping_) {
      connection.expect_request();
      const std::optional<Request> request = reader.next();
      if (!request) return;
      Response response(connection, *request);
      answer(*request, response, connection.stop_signal());
      if (!response.is_complete()) return;
      if (!response.allows_next_request()) return connection.linger(linger_seconds);
    }
  } catch (const Refusal& refusal) {
    refuse_and_close(connection, refusal, reader.is_at_head_request(), linger_seconds);
  }
}

void Service::answer(const Request& request, Response& response, const StopSignal& stop) {
  try {
    handler_(request, response, stop);
  } catch (const std::exception&) {
    const Refusal refusal = current_refusal();
    if (refusal.status() == Status::internal_error) {
      log(refusal.what());
    } else if (response.has_begun() && !response.is_complete() && !stop.raised()) {
      log(fmt::format("a response was broken off: {}", refusal.what()));
    }
    response.fail(refusal.status(), refusal.what());
  }
}

void Service::log(std::string_view message) {
  const std::lock_guard lock(log_mutex_);
  if (log_) log_(message);
}

}  // namespace asterism::http
