#include "server/endpoint.h"

#include <algorithm>
#include <initializer_list>
#include <utility>

#include <fmt/core.h>

#include "engine/engine.h"
#include "engine/parse_options.h"
#include "frontend/text/escape.h"
#include "server/graph_store.h"
#include "server/http/methods.h"
#include "server/page.h"
#include "server/protocol/access.h"
#include "server/protocol/response_sink.h"
#include "server/protocol/service_description.h"
#include "server/protocol/update_answer.h"

namespace asterism {
namespace {

using http::Method;
using http::Refusal;
using http::Status;

/// The page can load nothing from elsewhere, and the browser itself refuses to turn a string into markup.
constexpr std::string_view page_policy =
    "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'; "
    "require-trusted-types-for 'script'";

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

/// Those of the request, whose terms may use the text's prefixes, and those of the server that the text has use for.
Parameters terms_for(const protocol::Parameters& request, const QueryOptions& server) {
  if (request.variables.empty() && server.parameters.empty()) return {};
  ParseOptions parsing = parse_options(server);
  if (request.update) parsing.file = "update";
  if (request.update) {
    const Update update = parse_update(*request.update, parsing);
    Parameters terms = terms_of(request.variables, update.prefixes, update.base);
    add_defaults(terms, server.parameters, update);
    return terms;
  }
  const Query query = parse_query(*request.query, parsing);
  Parameters terms = terms_of(request.variables, query.prefixes, query.base);
  add_defaults(terms, server.parameters, query);
  return terms;
}

bool is_below(std::string_view path, std::string_view folder) {
  return path.starts_with(folder) && (path.size() == folder.size() || path[folder.size()] == '/');
}

}  // namespace

Endpoint::Endpoint(Database database, QueryOptions options, protocol::WriteAccess writing, const std::string& url)
    : database_(std::move(database)), options_(std::move(options)), writing_(std::move(writing)), url_(url) {
  if (options_.base.empty()) options_.base = url + "/sparql";
}

void Endpoint::answer(const http::Request& request, http::Response& response, const StopSignal& stop) const {
  using enum Method;
  if (const PageFile* const file = find_page_file(request.path)) {
    response.add_field("Content-Security-Policy", page_policy);
    response.add_field("Cache-Control", "no-cache");
    if (check_method(request, response, {get, head})) response.send(Status::ok, file->media_type, file->content);
    return;
  }
  database_.refresh();
  if (request.path == "/sparql" || request.path == "/sparql/") {
    if (check_method(request, response, {get, head, post})) query_or_update(request, response, stop);
  } else if (request.path == "/update") {
    if (check_method(request, response, {post})) update(request, protocol::read_parameters(request), response, stop);
  } else if (is_below(request.path, graph_store_path)) {
    const QueryOptions limits{.jit = options_.jit,
                              .timeout_seconds = options_.timeout_seconds,
                              .stop = &stop,
                              .allowed_services = options_.allowed_services};
    GraphStoreRequest{database_, writing_, limits, site_for(request)}.answer(request, response);
  } else if (request.path == "/explain") {
    if (check_method(request, response, {get, head, post})) explain(request, response, stop);
  } else if (request.path == "/info") {
    if (check_method(request, response, {get, head})) response.send(Status::ok, "application/json", summary());
  } else {
    throw Refusal(Status::not_found, "there is nothing at this path; the SPARQL endpoint is /sparql");
  }
}

std::string Endpoint::site_for(const http::Request& request) const {
  return protocol::is_plain_authority(request.host) ? "http://" + request.host : url_;
}

void Endpoint::query_or_update(const http::Request& request, http::Response& response, const StopSignal& stop) const {
  const protocol::Parameters parameters = protocol::read_parameters(request);
  parameters.update ? update(request, parameters, response, stop) : query(request, parameters, response, stop);
}

void Endpoint::update(const http::Request& request, const protocol::Parameters& parameters, http::Response& response,
                      const StopSignal& stop) const {
  writing_.admit(request, response);
  if (!parameters.update) throw Refusal(Status::bad_request, "the request has no update; queries go to /sparql");
  if (request.method != Method::post) throw Refusal(Status::bad_request, "an update must be sent by POST");
  // To pass over these would change another graph than the client means.
  if (!parameters.default_graphs.empty() || !parameters.named_graphs.empty()) {
    throw Refusal(
        Status::bad_request,
        "default-graph-uri and named-graph-uri are for queries; an update has WITH, GRAPH and using-graph-uri");
  }
  UpdateOptions options{.query = options_for(parameters, stop), .listed_changes = parameters.listed_changes};
  options.query.file = "update";
  options.query.default_graphs = parameters.using_graphs;
  options.query.named_graphs = parameters.using_named_graphs;
  std::vector<std::string> warnings;
  options.query.on_warning = [&warnings](std::string_view warning) { warnings.emplace_back(warning); };
  const UpdateReport report = database_.update(*parameters.update, options);
  response.send(Status::ok, "application/json", protocol::update_answer(report, warnings));
}

void Endpoint::query(const http::Request& request, const protocol::Parameters& parameters, http::Response& response,
                     const StopSignal& stop) const {
  protocol::ResponseSink sink(request, parameters, response, database_, stop);
  if (!parameters.query) {
    if (!request.query_string.empty()) throw Refusal(Status::bad_request, "the URL has no parameter query");
    return protocol::describe_service({.endpoint = site_for(request) + "/sparql",
                                       .union_default_graph = options_.union_default_graph,
                                       .triples = database_.triple_count(),
                                       .takes_updates = writing_.is_allowed,
                                       .calls_services = !options_.allowed_services.empty()},
                                      sink);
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
  return fmt::format("{{\"version\":\"{}\",\"triples\":{},\"prefixes\":{{{}}},\"updates\":{},\"token\":{}}}\n",
                     version(), database_.triple_count(), prefixes, writing_.is_allowed, !writing_.token.empty());
}

QueryOptions Endpoint::options_for(const protocol::Parameters& parameters, const StopSignal& stop) const {
  QueryOptions options = options_;
  options.stop = &stop;
  options.dialect = parameters.dialect.value_or(options.dialect);
  options.describe = parameters.describe.value_or(options.describe);
  options.entailment = parameters.entailment.value_or(options.entailment);
  options.parameters = terms_for(parameters, options);
  options.default_graphs = parameters.default_graphs;
  options.named_graphs = parameters.named_graphs;
  if (const std::optional<double> asked = parameters.timeout_seconds) {
    options.timeout_seconds = std::min(*asked, options.timeout_seconds.value_or(*asked));
  }
  return options;
}

}  // namespace asterism
