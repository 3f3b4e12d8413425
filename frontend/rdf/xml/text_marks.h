#pragma once

#include <string>
#include <string_view>

// raptor2 collapses the white space of an attribute, and forgets its xml:lang. So these pass through it as a mark and a
// letter, and a mark that the document itself has does too.
namespace asterism::text_marks {

/// U+FDD0, a noncharacter that XML allows.
inline constexpr std::string_view mark = "\xEF\xB7\x90";

enum class Place : uint8_t {
  comment,
  text,
  plain_attribute,  ///< Its value is no part of a literal, and gets no marks.
  property_attribute,
  attribute_in_xml_literal,
};

/// Appends the value as XML, on one line unless it is a comment.
void append_marked(std::string& out, std::string_view value, Place place);
/// Follows a property attribute's value.
void append_language(std::string& out, std::string_view language);

/// Turns a literal's text back. Returns the language that it carried.
std::string unmark(std::string& text);

}  // namespace asterism::text_marks
