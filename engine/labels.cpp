#include "engine/labels.h"

namespace asterism {
namespace {

/// server/page/labels.js asks the same for the page's drawings.
constexpr std::string_view label_query = R"(SELECT ?label {
  ?node <http://www.w3.org/2000/01/rdf-schema#label>|<http://www.w3.org/2004/02/skos/core#prefLabel>
       |<http://schema.org/name>|<https://schema.org/name>|<http://xmlns.com/foaf/0.1/name>
       |<http://purl.org/dc/terms/title> ?label
  FILTER isLiteral(?label)
} ORDER BY DESC(LANG(?label) = "" || LANGMATCHES(LANG(?label), "en")) ?label LIMIT 1)";

struct LabelSink final : ResultSink {
  void begin(const ResultHeader& /*header*/) override {}
  void add(const RowBlock& block) override {
    std::string scratch;
    if (block.rows != 0) label = block.terms->resolve(block.cells[0], scratch).text;
  }
  void end() override {}

  std::optional<std::string> label;
};

}  // namespace

decltype(WriterOptions::label_of) labels_in(const Database& database, const StopSignal* stop) {
  return [query = database.prepare(label_query, {.union_default_graph = true}), stop](const Term& node) {
    LabelSink sink;
    query.query({{"node", node}}, sink, stop);
    return std::move(sink.label);
  };
}

}  // namespace asterism
