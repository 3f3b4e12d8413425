#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "frontend/rdf/jsonld/json/json_value.h"

namespace asterism::jsonld {

/// The xsd:integer of a JSON number, unless it has a fraction or reaches 10^21. Written digits are all kept.
std::optional<std::string> canonical_integer(std::string_view number);

/// The xsd:double of a JSON number, with at most 15 digits after the point, as JSON-LD asks.
std::string canonical_double(std::string_view number);

/// Appends the value in the JSON Canonicalization Scheme of RFC 8785. Throws a SyntaxFault for a number that no double
/// can hold.
void append_canonical_json(std::string& out, const Json& value);

}  // namespace asterism::jsonld
