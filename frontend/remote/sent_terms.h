#pragma once

#include <string>

#include "frontend/term.h"

// Terms in a query for another endpoint.
namespace asterism::remote {

/// Whether SPARQL can spell the term. It has no way to write a blank node, or an IRI with a character such as `>`:
/// an endpoint may decode `\u003E` before it parses.
bool can_send(TermView term);

/// Appends such a term, so that it is the same whether the endpoint decodes `\u` before parsing or inside strings.
void append_sent_term(std::string& query, TermView term);

}  // namespace asterism::remote
