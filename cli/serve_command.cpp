#include "cli/serve_command.h"

#include <malloc.h>

#include <utility>

#include <fmt/core.h>

#include <algorithm>
#include "cli/data_options.h"
#include "cli/execution_options.h"
#include "cli/io/figures.h"
#include "cli/io/signals.h"
#include "cli/option_values.h"
#include "frontend/text/streams/file_stream.h"
#include "server/server.h"

namespace asterism::cli {
namespace {

/// By default glibc gives a query's buffers back to the system, and the next query faults them in again.
void keep_small_buffers_between_queries() {
  constexpr int largest_kept_block = 4 << 20;
  mallopt(M_MMAP_THRESHOLD, largest_kept_block);
  mallopt(M_TRIM_THRESHOLD, 2 * largest_kept_block);
}

std::string read_token(const std::string& path) {
  constexpr size_t longest = 4096;
  InputStream input = open_file_stream(path, [](size_t) { interruption().check(); });
  std::string token;
  input.fill(token, 0, longest + 1);
  token.erase(token.find_last_not_of(" \t\r\n") + 1);
  if (token.empty() || token.size() > longest ||
      !std::ranges::all_of(token, [](char c) { return c > ' ' && c <= '~'; }))
    throw input.error(ErrorKind::usage, "a token is one line of printable ASCII without spaces");
  return token;
}

class ServeCommand : public Command {
 public:
  Syntax syntax() override {
    Syntax syntax{"serve", "Answer the SPARQL 1.1 protocol at /sparql", "asterism serve my.store --timeout 60"};
    syntax.add({"--bind", "HOST:PORT",
                fmt::format("Where to listen; port 0 takes a free one. Default: {}", options_.bind),
                [this](const std::string& text) { options_.bind = text; }});
    syntax.add({.names = "--cors",
                .value_name = "ORIGIN",
                .help = "Let pages of that origin, or of any with *, read the answers",
                .take = [this](const std::string& text) { options_.cors_origins.push_back(text); },
                .repeatable = true});
    syntax.add({.names = "--allow-host",
                .value_name = "NAME",
                .help = "Answer to that host name, as behind a proxy",
                .take = [this](const std::string& text) { options_.host_names.push_back(text); },
                .repeatable = true});
    syntax.add_flag("--allow-updates", "Accept updates, and writes to the graph store", options_.allows_updates);
    syntax.add({"--token-file", "FILE", "Writes need this file's token, as Authorization: Bearer",
                [this](const std::string& path) { token_file_ = parse_path(path); }});
    declare_limits(syntax, options_.limits);
    declare_execution_options(syntax, options_.query, deferred_);
    data_.declare_source(syntax, options_.query.allowed_services);
    return syntax;
  }

  int run(const Invocation& invocation) override {
    Messages& messages = invocation.messages;
    data_.check_source();
    options_.query.base = data_.base();
    deferred_.read_prefixes(options_.query);
    // The server is made before the data is read, so these terms cannot use the data's prefixes.
    options_.query.parameters = terms_with(deferred_.parameters, options_.query.prefixes, options_.query.base);
    options_.on_failure = [&messages](std::string_view cause) { messages.error(cause); };
    const bool writes = options_.allows_updates;
    if (!token_file_.empty()) {
      if (!writes) throw Error(ErrorKind::usage, "--token-file guards only writes, and so needs --allow-updates");
      options_.token = read_token(token_file_);
    }
    Server server(std::move(options_));
    const Database database = data_.open(invocation, writes);
    if (writes && !data_.names_store()) messages.warning("the data is no store, so its changes end with the server");
    if (!server.is_loopback()) messages.warning("whoever can reach this address can read all the data");
    // Shown under `--quiet` too, as nothing else tells the port that the system chose.
    messages.report(fmt::format("Serving {0} at {1}/sparql, with a query page at {1}/",
                                counted(database.triple_count(), "triple"), server.url()));
    keep_small_buffers_between_queries();
    server.run(database, interruption());
    return 0;
  }

 private:
  static void declare_limits(Syntax& syntax, http::Limits& limits) {
    constexpr unsigned most_connections = 10'000;
    syntax.add({"--max-connections", "N", fmt::format("Clients at one time. Default: {}", limits.connections),
                [&limits](const std::string& text) { limits.connections = parse_count(text, 1, most_connections); }});
    syntax.add({"--max-body", "SIZE", fmt::format("The largest POST. Default: {}M", limits.body_bytes >> 20),
                [&limits](const std::string& text) { limits.body_bytes = parse_size(text); }});
    syntax.add({"--idle-timeout", "SECONDS",
                fmt::format("Drop a client that sends or reads nothing. Default: {}", limits.idle_seconds),
                [&limits](const std::string& text) { limits.idle_seconds = parse_seconds(text); }});
  }

  DataOptions data_;
  ServerOptions options_;
  std::string token_file_;
  DeferredOptions deferred_;
};

}  // namespace

std::unique_ptr<Command> make_serve_command() { return std::make_unique<ServeCommand>(); }

}  // namespace asterism::cli
