#pragma once

#include <string>
#include <string_view>

#include "frontend/sparql/tokens/query_text.h"
#include "frontend/sparql/tokens/token.h"

namespace asterism::sparql {

/// What a token stands for, without its quotes or brackets. These throw for a bad escape.
std::string string_value(const Token& token, const QueryText& source);
std::string iri_value(const Token& token, const QueryText& source);

/// Appends the part of a prefixed name after its colon.
void append_local_name(std::string& out, std::string_view written);

}  // namespace asterism::sparql
