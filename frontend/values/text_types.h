#pragma once

#include <string>
#include <string_view>

// The lexical forms of XML Schema's types for texts and for bytes.
namespace asterism::xsd {

/// xsd:normalizedString and the types that are derived from it.
bool is_string_subtype(std::string_view datatype);
/// xsd:hexBinary and xsd:base64Binary.
bool is_binary(std::string_view datatype);

/// Drops the spaces at both ends, and makes one space of each other run of spaces, tabs and line ends.
void collapse_spaces(std::string& text);
/// Treats the spaces as a subtype of xsd:string, or xsd:anyURI, does. False if it is no xsd:language that it should be.
bool normalize_text(std::string& text, std::string_view datatype);
/// Writes the bytes of one binary type in the canonical form of another, or of the same. False if it is ill-formed.
bool convert_binary(std::string& text, std::string_view from, std::string_view to);

}  // namespace asterism::xsd
