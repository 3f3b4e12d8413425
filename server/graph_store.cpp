#include "server/graph_store.h"

#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "frontend/text/byte_search.h"
#include "frontend/text/iri.h"
#include "frontend/text/utf8.h"
#include "server/http/methods.h"
#include "server/protocol/payload.h"
#include "server/protocol/response_sink.h"
#include "server/protocol/update_answer.h"

namespace asterism {
namespace {

class IgnoredRows final : public ResultSink {
 public:
  void begin(const ResultHeader& /*header*/) override {}
  void add(const RowBlock& /*block*/) override {}
  void end() override {}
};

/// A graph of the store. Its name reaches a query as a parameter, never as text.
class TargetGraph {
 public:
  /// The IRI is empty for the default graph.
  TargetGraph(std::string iri, QueryOptions options) : iri_(std::move(iri)), options_(std::move(options)) {
    if (iri_.empty()) return;
    if (!has_scheme(iri_) || std::ranges::any_of(iri_, is_forbidden_in_iri) || utf8::find_invalid(iri_) != nullptr)
      throw http::Refusal(http::Status::bad_request, "a graph's name must be an absolute IRI");
    options_.parameters = {{"g", Term::iri(iri_)}};
  }

  const std::string& iri() const { return iri_; }

  /// The reader is a Database or a Transaction.
  template <class Reader>
  bool exists_in(const Reader& reader) const {
    IgnoredRows sink;
    return iri_.empty() || reader.query("ASK { GRAPH ?g {} }", sink, options_).rows != 0;
  }
  template <class Reader>
  void require_in(const Reader& reader) const {
    if (!exists_in(reader)) throw http::Refusal(http::Status::not_found, "there is no such graph");
  }
  void send(const Database& database, ResultSink& sink) const {
    QueryOptions options = options_;
    options.prefixes = database.prefixes();
    database.query("CONSTRUCT { ?s ?p ?o } " + pattern(), sink, options);
  }
  UpdateReport clear(Transaction& transaction) const {
    return transaction.update("DELETE WHERE " + pattern(), {options_});
  }

 private:
  std::string pattern() const { return iri_.empty() ? "{ ?s ?p ?o }" : "{ GRAPH ?g { ?s ?p ?o } }"; }

  std::string iri_;
  QueryOptions options_;
};

bool has_graphs(const protocol::Payload& payload) {
  return payload.format == RdfFormat::nquads || payload.format == RdfFormat::trig;
}

std::string new_graph_name(const std::string& site) {
  std::random_device random;
  return fmt::format("{}{}/{:08x}{:08x}{:08x}", site, graph_store_path, random(), random(), random());
}

/// PUT and POST. `iri` is absent for a POST to the store itself.
void store_payloads(const GraphStoreRequest& store, const std::optional<std::string>& iri, const http::Request& request,
                    http::Response& response) {
  const std::vector<protocol::Payload> payloads = protocol::read_payloads(request);
  const bool is_dataset = std::ranges::any_of(payloads, has_graphs);
  if (is_dataset && iri) {
    throw http::Refusal(http::Status::unsupported_media_type,
                        "N-Quads and TriG name their own graphs; POST them to the store without a graph");
  }
  const TargetGraph graph(iri ? *iri : is_dataset ? "" : new_graph_name(store.site), store.options);
  std::vector<std::string> warnings;
  LoadOptions reading{.base = graph.iri().empty() ? store.site + std::string(graph_store_path) : graph.iri(),
                      .stop = store.options.stop,
                      .on_warning = [&](const Error& warning) { warnings.push_back(warning.describe()); },
                      .allowed_services = store.options.allowed_services};

  Transaction transaction = store.database.begin(store.options.stop);
  const bool existed = graph.exists_in(transaction);
  UpdateReport report = request.method == http::Method::put ? graph.clear(transaction) : UpdateReport();
  for (const protocol::Payload& payload : payloads) {
    reading.format = payload.format;
    // JSON-LD may name graphs, but a request for one graph must change no other.
    const RdfSource body{
        .path = "body", .graph = graph.iri(), .content = payload.content, .is_one_graph = iri.has_value()};
    report.inserted += transaction.append({body}, reading).inserted;
  }
  const bool is_created = !existed && graph.exists_in(transaction);
  transaction.commit();
  if (is_created && !iri) response.add_field("Location", graph.iri());
  response.send(is_created ? http::Status::created : http::Status::ok, "application/json",
                protocol::update_answer(report, warnings));
}

}  // namespace

void GraphStoreRequest::answer(const http::Request& request, http::Response& response) const {
  using http::Method;
  if (!http::check_method(request, response, {Method::get, Method::head, Method::post, Method::put, Method::remove}))
    return;
  const bool reads = request.method == Method::get || request.method == Method::head;
  if (!reads) access.admit(request, response);
  const protocol::Parameters parameters = protocol::read_store_parameters(request);
  std::optional<std::string> iri = parameters.graph;
  if (request.path.size() > graph_store_path.size() + 1) {
    if (iri) throw http::Refusal(http::Status::bad_request, "the request names a graph by its path and by a parameter");
    iri = site + request.path;
  }
  if (!iri && request.method != Method::post)
    throw http::Refusal(http::Status::bad_request, "name a graph with ?graph=IRI, or the default graph with ?default");
  if (request.method == Method::post || request.method == Method::put)
    return store_payloads(*this, iri, request, response);

  const TargetGraph graph(*iri, options);
  if (reads) {
    graph.require_in(database);
    if (options.timeout_seconds) response.set_deadline(http::Deadline::in(*options.timeout_seconds));
    protocol::ResponseSink sink(request, parameters, response, database, *options.stop);
    return graph.send(database, sink);
  }
  Transaction transaction = database.begin(options.stop);
  graph.require_in(transaction);
  const UpdateReport report = graph.clear(transaction);
  transaction.commit();
  response.send(http::Status::ok, "application/json", protocol::update_answer(report));
}

}  // namespace asterism
