#include "frontend/sparql/tokens/unescape.h"

#include <fmt/core.h>

#include "frontend/text/ascii.h"
#include "frontend/text/byte_search.h"
#include "frontend/text/utf8.h"

namespace asterism::sparql {
namespace {

/// Removes `\uXXXX` or `\UXXXXXXXX` from the start of the text.
char32_t take_code_point(std::string_view& text, const QueryText& source) {
  const size_t size = text[1] == 'u' ? 6 : 10;
  char32_t code = 0;
  for (size_t i = 2; i < size; ++i) {
    const int digit = i < text.size() ? ascii::hex_value(text[i]) : -1;
    if (digit < 0) source.fail(&text.front(), fmt::format("\\{} needs {} hexadecimal digits", text[1], size - 2));
    code = code * 16 + digit;
  }
  if (!utf8::is_character(code)) {
    source.fail(&text.front(), fmt::format("{} is not a Unicode character", text.substr(0, size)));
  }
  text.remove_prefix(size);
  return code;
}

char32_t take_string_escape(std::string_view& text, const QueryText& source) {
  if (ascii::to_lower(text[1]) == 'u') return take_code_point(text, source);
  const size_t index = std::string_view("tbnrf\"'\\").find(text[1]);
  if (index == std::string_view::npos) source.fail(&text.front(), R"(unknown escape; write \\ for a backslash)");
  text.remove_prefix(2);
  return U"\t\b\n\r\f\"'\\"[index];
}

char32_t take_iri_escape(std::string_view& text, const QueryText& source) {
  const char* const place = text.data();
  const char32_t code = take_code_point(text, source);
  if (code < 0x80 && is_forbidden_in_iri(static_cast<uint8_t>(code))) {
    source.fail(place, "an IRI cannot hold this character, even as an escape");
  }
  return code;
}

/// The lexer has made sure that a character follows each backslash.
std::string unescaped(std::string_view text, const QueryText& source,
                      char32_t (*take_escape)(std::string_view&, const QueryText&)) {
  std::string value;
  for (size_t escape = text.find('\\'); escape != std::string_view::npos; escape = text.find('\\')) {
    value += text.substr(0, escape);
    text.remove_prefix(escape);
    utf8::append(value, take_escape(text, source));
  }
  value += text;
  return value;
}

}  // namespace

std::string string_value(const Token& token, const QueryText& source) {
  const size_t quotes = token.text.size() >= 6 && token.text[1] == token.text[0] ? 3 : 1;
  return unescaped(token.text.substr(quotes, token.text.size() - 2 * quotes), source, take_string_escape);
}

std::string iri_value(const Token& token, const QueryText& source) {
  return unescaped(token.text.substr(1, token.text.size() - 2), source, take_iri_escape);
}

void append_local_name(std::string& out, std::string_view written) {
  for (const char c : written) {
    if (c != '\\') out += c;
  }
}

}  // namespace asterism::sparql
