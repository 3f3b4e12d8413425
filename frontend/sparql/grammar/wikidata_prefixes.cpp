#include <array>

#include "frontend/sparql/grammar/wikidata.h"

namespace asterism::sparql {
namespace {

using NamedIri = std::pair<std::string_view, std::string_view>;

constexpr std::string_view wikibase_iri = "http://wikiba.se/ontology#";
constexpr std::string_view blazegraph_iri = "http://www.bigdata.com/";
constexpr std::string_view hint_iri = "http://www.bigdata.com/queryHints#";

constexpr auto wikidatas_own_prefixes = std::to_array<NamedIri>({
    {"wd", "http://www.wikidata.org/entity/"},
    {"wds", "http://www.wikidata.org/entity/statement/"},
    {"wdv", "http://www.wikidata.org/value/"},
    {"wdref", "http://www.wikidata.org/reference/"},
    {"wdata", "http://www.wikidata.org/wiki/Special:EntityData/"},
    {"wdt", "http://www.wikidata.org/prop/direct/"},
    {"wdtn", "http://www.wikidata.org/prop/direct-normalized/"},
    {"wdno", "http://www.wikidata.org/prop/novalue/"},
    {"p", "http://www.wikidata.org/prop/"},
    {"ps", "http://www.wikidata.org/prop/statement/"},
    {"psv", "http://www.wikidata.org/prop/statement/value/"},
    {"psn", "http://www.wikidata.org/prop/statement/value-normalized/"},
    {"pq", "http://www.wikidata.org/prop/qualifier/"},
    {"pqv", "http://www.wikidata.org/prop/qualifier/value/"},
    {"pqn", "http://www.wikidata.org/prop/qualifier/value-normalized/"},
    {"pr", "http://www.wikidata.org/prop/reference/"},
    {"prv", "http://www.wikidata.org/prop/reference/value/"},
    {"prn", "http://www.wikidata.org/prop/reference/value-normalized/"},
    {"wikibase", wikibase_iri},
    {"mwapi", "https://www.mediawiki.org/ontology#API/"},
    {"mediawiki", "https://www.mediawiki.org/ontology#"},
    {"bd", "http://www.bigdata.com/rdf#"},
    {"bds", "http://www.bigdata.com/rdf/search#"},
    {"gas", "http://www.bigdata.com/rdf/gas#"},
    {"hint", hint_iri},
});

constexpr auto wikidatas_other_prefixes = std::to_array<NamedIri>({
    {"cc", "http://creativecommons.org/ns#"},
    {"dc", "http://purl.org/dc/elements/1.1/"},
    {"dct", "http://purl.org/dc/terms/"},
    {"fn", "http://www.w3.org/2005/xpath-functions#"},
    {"foaf", "http://xmlns.com/foaf/0.1/"},
    {"geo", "http://www.opengis.net/ont/geosparql#"},
    {"geof", "http://www.opengis.net/def/geosparql/function/"},
    {"ontolex", "http://www.w3.org/ns/lemon/ontolex#"},
    {"owl", "http://www.w3.org/2002/07/owl#"},
    {"prov", "http://www.w3.org/ns/prov#"},
    {"rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"},
    {"rdfs", "http://www.w3.org/2000/01/rdf-schema#"},
    {"schema", "http://schema.org/"},
    {"skos", "http://www.w3.org/2004/02/skos/core#"},
    {"xsd", "http://www.w3.org/2001/XMLSchema#"},
});

}  // namespace

void declare_wikidata_prefixes(PrefixTable& prefixes) {
  for (const auto& [name, iri] : wikidatas_own_prefixes) prefixes.declare(name, std::string(iri));
  for (const auto& [name, iri] : wikidatas_other_prefixes) prefixes.declare(name, std::string(iri));
}

bool is_only_wikidatas_prefix(std::string_view name) {
  return name.size() > 1 && std::ranges::count(wikidatas_own_prefixes, name, &NamedIri::first) != 0;
}

bool is_query_hint(const algebra::Triple& triple) {
  const auto* predicate = std::get_if<Term>(&triple.predicate);
  return predicate != nullptr && predicate->text.starts_with(hint_iri);
}

bool is_wikidatas_service(std::string_view iri) {
  return iri.starts_with(wikibase_iri) || iri.starts_with(blazegraph_iri);
}

}  // namespace asterism::sparql
