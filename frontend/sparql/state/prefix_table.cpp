#include "frontend/sparql/state/prefix_table.h"

#include <array>
#include <utility>

namespace asterism::sparql {

void PrefixTable::declare(std::string_view name, std::string iri) {
  const auto [entry, is_new] = positions_.try_emplace(name, prefixes_.size());
  if (is_new) prefixes_.push_back({std::string(name), {}});
  prefixes_[entry->second].iri = std::move(iri);
}

const std::string* PrefixTable::find(std::string_view name) const {
  const auto entry = positions_.find(name);
  return entry == positions_.end() ? nullptr : &prefixes_[entry->second].iri;
}

std::optional<std::string_view> well_known_prefix(std::string_view name) {
  static constexpr auto known = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"dbo", "http://dbpedia.org/ontology/"},
      {"dbp", "http://dbpedia.org/property/"},
      {"dbr", "http://dbpedia.org/resource/"},
      {"dc", "http://purl.org/dc/elements/1.1/"},
      {"dcat", "http://www.w3.org/ns/dcat#"},
      {"dct", "http://purl.org/dc/terms/"},
      {"dcterms", "http://purl.org/dc/terms/"},
      {"doap", "http://usefulinc.com/ns/doap#"},
      {"foaf", "http://xmlns.com/foaf/0.1/"},
      {"geo", "http://www.opengis.net/ont/geosparql#"},
      {"obo", "http://purl.obolibrary.org/obo/"},
      {"org", "http://www.w3.org/ns/org#"},
      {"owl", "http://www.w3.org/2002/07/owl#"},
      {"prov", "http://www.w3.org/ns/prov#"},
      {"qb", "http://purl.org/linked-data/cube#"},
      {"rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"},
      {"rdfs", "http://www.w3.org/2000/01/rdf-schema#"},
      {"schema", "http://schema.org/"},
      {"sh", "http://www.w3.org/ns/shacl#"},
      {"skos", "http://www.w3.org/2004/02/skos/core#"},
      {"time", "http://www.w3.org/2006/time#"},
      {"vcard", "http://www.w3.org/2006/vcard/ns#"},
      {"void", "http://rdfs.org/ns/void#"},
      {"wd", "http://www.wikidata.org/entity/"},
      {"wdt", "http://www.wikidata.org/prop/direct/"},
      {"wikibase", "http://wikiba.se/ontology#"},
      {"xsd", "http://www.w3.org/2001/XMLSchema#"},
  });
  for (const auto& [candidate, iri] : known) {
    if (candidate == name) return iri;
  }
  return std::nullopt;
}

}  // namespace asterism::sparql
