#pragma once

#include "frontend/sparql/grammar/query_level.h"

// What queries for Wikidata's endpoint take for granted. The label service becomes OPTIONAL and BIND.
namespace asterism::sparql {

// wikidata_prefixes.cpp
void declare_wikidata_prefixes(PrefixTable& prefixes);
/// Whether a query with that prefix was probably written for Wikidata.
bool is_only_wikidatas_prefix(std::string_view name);
bool is_query_hint(const algebra::Triple& triple);
/// Whether the IRI names one of the services that are built into that endpoint.
bool is_wikidatas_service(std::string_view iri);

// wikidata_labels.cpp
/// Reads the service's group and notes what it asks for. All but the label service are refused.
void wikidata_service(ParseState& state, const std::string& iri, const char* place);
/// For the end of a group: adds the labels that its services have listed, if their subjects are in its scope.
/// `earlier_requests` were pending when it began.
Measured<algebra::Pattern> with_listed_labels(ParseState& state, Measured<algebra::Pattern> group,
                                              VariableTable::Mark start, size_t earlier_requests);
/// For the end of a WHERE clause: adds the listed labels that are left.
void add_remaining_labels(ParseState& state, QueryLevel& level);
/// For the end of a query or subquery: adds those that its other clauses or its template name, as in `?itemLabel`.
void add_named_labels(ParseState& state, QueryLevel& level);

}  // namespace asterism::sparql
