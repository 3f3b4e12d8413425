#pragma once

#include <string>
#include <string_view>

// raptor2 collapses the white space of an attribute, forgets its xml:lang, escapes the text of an XML literal and
// shortens a base. So these pass through it behind a mark, and a mark that the document itself has does too.
namespace asterism::text_marks {

/// U+FDD0, a noncharacter that XML allows.
inline constexpr std::string_view mark = "\xEF\xB7\x90";

enum class Place : uint8_t {
  text,
  xml_literal,
  plain_attribute,  ///< Its value is no part of a literal, and gets no marks.
  property_attribute,
};

/// How XML escapes the character, or nothing if it never needs to.
std::string_view reference_for(char c);

/// Appends the value as XML, on one line.
void append_marked(std::string& out, std::string_view value, Place place);
/// Follows a property attribute's value.
void append_language(std::string& out, std::string_view language);

/// Turns a literal's text back. Returns the language that it carried.
std::string unmark(std::string& text);

/// An IRI that stands for the base of an rdf:ID.
std::string wrap_base(std::string_view base);
/// Turns back an IRI that raptor2 has made of such a base, and returns any other as it is.
std::string_view unwrap_base(std::string_view iri, std::string& scratch);

}  // namespace asterism::text_marks
