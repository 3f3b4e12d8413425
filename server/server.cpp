#include "server/server.h"

#include <utility>

#include "server/endpoint.h"
#include "server/http/service.h"
#include "server/protocol/access.h"

namespace asterism {
namespace {

protocol::Access access_for(const ServerOptions& options, const http::Listener& listener) {
  std::vector<std::string> names = options.host_names;
  names.push_back(options.bind);
  return {options.cors_origins, listener.is_loopback() || !options.host_names.empty(), std::move(names)};
}

}  // namespace

struct Server::State {
  explicit State(ServerOptions options)
      : service(options.bind, options.limits, options.on_failure),
        access(access_for(options, service.listener())),
        writing{options.allows_updates, std::move(options.token)},
        query_options(std::move(options.query)) {
    if (writing.is_allowed && writing.token.empty() && !service.listener().is_loopback())
      throw Error(ErrorKind::usage, "updates on an address that is not loopback need a token; use --token-file");
  }

  http::Service service;
  protocol::Access access;
  protocol::WriteAccess writing;
  QueryOptions query_options;
};

Server::Server(ServerOptions options) : state_(std::make_unique<State>(std::move(options))) {}
Server::~Server() = default;

std::string Server::url() const { return "http://" + state_->service.listener().address(); }
bool Server::is_loopback() const { return state_->service.listener().is_loopback(); }

void Server::run(const Database& database, const StopSignal& stop) {
  const Endpoint endpoint(database, state_->query_options, state_->writing, url());
  const auto handler = [&](const http::Request& request, http::Response& response, const StopSignal& abandoned) {
    state_->access.admit(request, response);
    endpoint.answer(request, response, abandoned);
  };
  state_->service.run(handler, stop);
}

}  // namespace asterism
