#pragma once

#include <string>
#include <string_view>

#include "frontend/text/ascii.h"
#include "frontend/text/byte_search.h"

namespace asterism {

/// Appends the text, but calls `escape` with the address of each byte that `is_special` (see find_byte) matches.
template <class IsSpecial, class Escape>
void append_escaped(std::string& out, std::string_view text, IsSpecial is_special, Escape escape) {
  const char* const end = text.data() + text.size();
  for (const char* at = text.data(); at != end;) {
    const char* const special = find_byte(at, end, is_special);
    out.append(at, special - at);
    if (special == end) return;
    escape(special);
    at = special + 1;
  }
}

/// `\u00XX`.
inline void append_unicode_escape(std::string& out, unsigned char code) {
  out.append({'\\', 'u', '0', '0', ascii::hex_digit(code >> 4), ascii::hex_digit(code)});
}

/// The text in double quotes and on one line, with the escapes that N-Triples, Turtle and JSON share.
void append_quoted(std::string& out, std::string_view text);

}  // namespace asterism
