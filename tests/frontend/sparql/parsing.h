#pragma once

#include <string>
#include <string_view>

#include "frontend/error.h"
#include "frontend/sparql/parser.h"
#include "frontend/sparql/printer.h"

namespace asterism::parsing {

/// Parses with the prefixes `:` and `xsd:` declared.
inline Query parse(std::string_view text) {
  return parse_query(text, {.prefixes = {{"", "http://e/"}, {"xsd", "http://www.w3.org/2001/XMLSchema#"}}});
}

inline std::string algebra_of(std::string_view text) {
  const Query query = parse(text);
  return to_text(algebra::Pattern{query.select}, query);
}

/// The translation of what stands between a group's braces.
inline std::string group_of(const std::string& body) {
  const Query query = parse("ASK {" + body + "}");
  return to_text(*query.select.input, query);
}

/// An internal error that says "accepted" if there is none.
inline Error error_of(std::string_view text) {
  try {
    parse(text);
  } catch (const Error& error) {
    return error;
  }
  return {ErrorKind::internal, "accepted"};
}

inline std::string message_of(std::string_view text) { return error_of(text).what(); }

}  // namespace asterism::parsing
