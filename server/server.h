#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine/database.h"
#include "server/http/limits.h"

namespace asterism {

struct ServerOptions {
  std::string bind = "127.0.0.1:7878";    ///< With port 0 the system chooses one.
  std::vector<std::string> cors_origins;  ///< Whose pages may read the answers; `*` is every origin.
  /// A server on loopback, or one that is given such names, answers only to them, localhost and IP addresses.
  std::vector<std::string> host_names;
  http::Limits limits;
  /// For every query. A request may choose the graphs and shorten the time limit. The parameters are defaults for the
  /// queries that have their variables, and a request may override them.
  QueryOptions query;
  /// Gets the failures that a client may not learn of. Two threads never call it at once.
  std::function<void(std::string_view message)> on_failure;
  bool allows_updates = false;
  /// If it is not empty, a change must bear it. An address that is not loopback allows none without it.
  std::string token;
};

/// Answers the SPARQL 1.1 Protocol at /sparql and the Graph Store Protocol at /store, and has a page for people at /.
/// It takes up what other processes do to the store.
class Server {
 public:
  /// Takes the address at once, so that a bad one shows before any data is loaded.
  explicit Server(ServerOptions options);
  ~Server();

  /// As in `http://127.0.0.1:7878`.
  std::string url() const;
  bool is_loopback() const;

  /// Answers until the signal is raised. Running queries then get two seconds to end before they are cancelled.
  void run(const Database& database, const StopSignal& stop);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace asterism
