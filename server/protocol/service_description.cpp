#include "server/protocol/service_description.h"

#include <algorithm>
#include <vector>

#include "frontend/vocabulary.h"

namespace asterism::protocol {
namespace {

/// A few triples, as the rows of a result.
class SmallGraph : public TermResolver {
 public:
  void add(const Term& subject, const Term& property, const Term& object) {
    for (const Term* const term : {&subject, &property, &object}) {
      const size_t index = std::ranges::find(terms_, *term) - terms_.begin();
      if (index == terms_.size()) terms_.push_back(*term);
      cells_.push_back(index + 1);
    }
  }
  RowBlock rows() const { return {cells_.data(), cells_.size() / 3, 3, this}; }
  TermView resolve(uint64_t cell, std::string& /*scratch*/) const override { return terms_[cell - 1].view(); }

 private:
  std::vector<Term> terms_;
  std::vector<uint64_t> cells_;
};

}  // namespace

void describe_service(const ServiceFacts& facts, ResultSink& sink) {
  const std::string description = "http://www.w3.org/ns/sparql-service-description#";
  const std::string formats = "http://www.w3.org/ns/formats/";
  const std::string datasets = "http://rdfs.org/ns/void#";
  const auto sd = [&](const char* name) { return Term::iri(description + name); };
  const Term service = Term::blank("service"), dataset = Term::blank("dataset"), graph = Term::blank("graph");
  const Term type = Term::iri(vocabulary::rdf_type);

  SmallGraph triples;
  triples.add(service, type, sd("Service"));
  triples.add(service, sd("endpoint"), Term::iri(facts.endpoint));
  triples.add(service, sd("supportedLanguage"), sd("SPARQL11Query"));
  if (facts.takes_updates) triples.add(service, sd("supportedLanguage"), sd("SPARQL11Update"));
  for (const char* const format : {"SPARQL_Results_JSON", "SPARQL_Results_XML", "SPARQL_Results_TSV",
                                   "SPARQL_Results_CSV", "Turtle", "N-Triples", "RDF_XML"}) {
    triples.add(service, sd("resultFormat"), Term::iri(formats + format));
  }
  if (facts.union_default_graph) triples.add(service, sd("feature"), sd("UnionDefaultGraph"));
  if (facts.calls_services) triples.add(service, sd("feature"), sd("BasicFederatedQuery"));
  triples.add(service, sd("defaultDataset"), dataset);
  triples.add(dataset, type, sd("Dataset"));
  triples.add(dataset, Term::iri(datasets + "triples"),
              Term::literal(std::to_string(facts.triples), vocabulary::xsd_integer));
  triples.add(dataset, sd("defaultGraph"), graph);
  triples.add(graph, type, sd("Graph"));

  sink.begin({.kind = ResultKind::graph, .prefixes = {{"sd", description}, {"formats", formats}, {"void", datasets}}});
  sink.add(triples.rows());
  sink.end();
}

}  // namespace asterism::protocol
