#include "server/endpoint.h"

#include <algorithm>
#include <initializer_list>
#include <utility>

#include <fmt/core.h>

#include "engine/engine.h"
#include "frontend/sparql/parser.h"
#include "frontend/text/escape.h"
#include "server/page.h"
#include "server/protocol/access.h"
#include "server/protocol/response_sink.h"
#include "server/protocol/service_description.h"

namespace asterism {
namespace {

using http::Method;
using http::Refusal;
using http::Status;

/// The page can load nothing from elsewhere, and the browser itself refuses to turn a string into markup.
constexpr std::string_view page_policy =
    "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'; "
    "require-trusted-types-for 'script'";

/// False if the request only asked which methods there are, and has its answer.
bool check_method(const http::Request& request, http::Response& response, bool takes_post) {
  const Method method = request.method;
  if (method == Method::get || method == Method::head || (takes_post && method == Method::post)) return true;
  const std::string_view allowed = takes_post ? "GET, HEAD, POST, OPTIONS" : "GET, HEAD, OPTIONS";
  response.add_field("Allow", allowed);
  if (method != Method::options) throw Refusal(Status::method_not_allowed, fmt::format("use one of {}", allowed));
  response.send(Status::no_content, {}, {});
  return false;
}

/// An absent parameter takes the first choice.
template <class Value>
Value choose(std::string_view parameter, std::string_view given,
             std::initializer_list<std::pair<std::string_view, Value>> choices) {
  std::string names;
  for (const auto& [name, value] : choices) {
    if (given.empty() || given == name) return value;
    names.append(names.empty() ? "" : ", ").append(name);
  }
  throw Refusal(Status::bad_request, fmt::format("the parameter {} must be one of {}", parameter, names));
}

ExplainOptions what_to_explain(const protocol::Parameters& parameters) {
  return {
      .emit = choose<Emit>(
          "emit", parameters.emit,
          {{"plan", Emit::plan}, {"ir", Emit::ir}, {"optimized-ir", Emit::optimized_ir}, {"asm", Emit::assembly}}),
      .format = choose<ExplainFormat>(
          "format", parameters.format,
          {{"text", ExplainFormat::text}, {"json", ExplainFormat::json}, {"dot", ExplainFormat::dot}}),
      .analyze = parameters.analyze,
  };
}

std::string_view media_type_of(const ExplainOptions& what) {
  if (what.emit != Emit::plan || what.format == ExplainFormat::text) return "text/plain";
  return what.format == ExplainFormat::json ? "application/json" : "text/vnd.graphviz";
}

/// Those of the request, whose terms may use the query's prefixes, and those of the server that the query has use for.
Parameters terms_for(const protocol::Parameters& request, const QueryOptions& server) {
  if (request.variables.empty() && server.parameters.empty()) return {};
  ParseOptions parsing{server.file, server.base};
  for (const auto& [name, iri] : server.prefixes) parsing.prefixes.push_back({name, iri});
  const Query query = parse_query(*request.query, parsing);
  Parameters terms = terms_of(request.variables, query.prefixes, query.base);
  add_defaults(terms, server.parameters, query);
  return terms;
}

}  // namespace

Endpoint::Endpoint(Database database, QueryOptions options, const std::string& url)
    : database_(std::move(database)), options_(std::move(options)), endpoint_url_(url + "/sparql") {
  if (options_.base.empty()) options_.base = endpoint_url_;
}

void Endpoint::answer(const http::Request& request, http::Response& response, const StopSignal& stop) const {
  if (request.path == "/sparql" || request.path == "/sparql/") {
    if (check_method(request, response, true)) query(request, response, stop);
  } else if (request.path == "/explain") {
    if (check_method(request, response, true)) explain(request, response, stop);
  } else if (request.path == "/info") {
    if (check_method(request, response, false)) response.send(Status::ok, "application/json", summary());
  } else if (const PageFile* const file = find_page_file(request.path)) {
    response.add_field("Content-Security-Policy", page_policy);
    response.add_field("Cache-Control", "no-cache");
    if (check_method(request, response, false)) response.send(Status::ok, file->media_type, file->content);
  } else {
    throw Refusal(Status::not_found, "there is nothing at this path; the SPARQL endpoint is /sparql");
  }
}

void Endpoint::query(const http::Request& request, http::Response& response, const StopSignal& stop) const {
  const protocol::Parameters parameters = protocol::read_parameters(request);
  protocol::ResponseSink sink(request, parameters, response);
  if (!parameters.query) {
    if (!request.query_string.empty()) throw Refusal(Status::bad_request, "the URL has no parameter query");
    const bool knows_name = protocol::is_plain_authority(request.host);
    const std::string endpoint = knows_name ? fmt::format("http://{}/sparql", request.host) : endpoint_url_;
    return protocol::describe_service({endpoint, options_.union_default_graph, database_.triple_count()}, sink);
  }
  QueryOptions options = options_for(parameters, stop);
  options.on_warning = [&sink](std::string_view warning) { sink.warn(warning); };
  // The engine cannot end a query whose sink is waiting for the client.
  if (options.timeout_seconds) response.set_deadline(http::Deadline::in(*options.timeout_seconds));
  database_.query(*parameters.query, sink, options);
}

void Endpoint::explain(const http::Request& request, http::Response& response, const StopSignal& stop) const {
  const protocol::Parameters parameters = protocol::read_parameters(request);
  if (!parameters.query) throw Refusal(Status::bad_request, "the URL has no parameter query");
  const ExplainOptions what = what_to_explain(parameters);
  response.send(Status::ok, media_type_of(what),
                database_.explain(*parameters.query, what, options_for(parameters, stop)));
}

std::string Endpoint::summary() const {
  std::string prefixes;
  for (const auto& [name, iri] : database_.prefixes()) {
    append_quoted(prefixes.append(prefixes.empty() ? "" : ","), name);
    append_quoted(prefixes.append(":"), iri);
  }
  return fmt::format("{{\"version\":\"{}\",\"triples\":{},\"prefixes\":{{{}}}}}\n", version(), database_.triple_count(),
                     prefixes);
}

QueryOptions Endpoint::options_for(const protocol::Parameters& parameters, const StopSignal& stop) const {
  QueryOptions options = options_;
  options.stop = &stop;
  options.parameters = terms_for(parameters, options_);
  options.default_graphs = parameters.default_graphs;
  options.named_graphs = parameters.named_graphs;
  if (const std::optional<double> asked = parameters.timeout_seconds) {
    options.timeout_seconds = std::min(*asked, options.timeout_seconds.value_or(*asked));
  }
  return options;
}

}  // namespace asterism
