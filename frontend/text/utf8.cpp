#include "frontend/text/utf8.h"

#include <array>
#include <bit>

#include <fmt/core.h>

#include "frontend/text/byte_search.h"

namespace asterism::utf8 {

std::optional<char32_t> take(std::string_view& text) {
  const auto first = static_cast<unsigned char>(text.front());
  text.remove_prefix(1);
  if (first < 0x80) return first;
  const size_t more = std::countl_one(first) - 1;
  if (more == 0 || more > 3 || more > text.size()) return std::nullopt;
  char32_t code = first & (0x3F >> more);
  for (const char byte : text.substr(0, more)) {
    if (!is_continuation(byte)) return std::nullopt;
    code = code << 6 | (byte & 0x3F);
  }
  constexpr std::array<char32_t, 4> smallest{0, 0x80, 0x800, 0x10000};
  if (code < smallest[more] || !is_character(code)) return std::nullopt;
  text.remove_prefix(more);
  return code;
}

void append(std::string& out, char32_t code) {
  if (code < 0x80) {
    out += static_cast<char>(code);
    return;
  }
  int more = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  out += static_cast<char>(0xFF80 >> more | code >> 6 * more);
  while (more-- > 0) out += static_cast<char>(0x80 | (code >> 6 * more & 0x3F));
}

const char* find_invalid(std::string_view text) {
  const char* const end = text.data() + text.size();
  for (const char* at = text.data();; at = text.data()) {
    at = find_byte(at, end, [](auto c) { return c >= 0x80; });
    if (at == end) return nullptr;
    text = {at, end};
    if (!take(text)) return at;
  }
}

std::string explain_invalid(char byte) {
  return fmt::format(
      "the byte 0x{:02X} is not UTF-8; if the file is in Latin-1 or Windows-1252, convert it with "
      "`iconv -f WINDOWS-1252 -t UTF-8`",
      static_cast<unsigned char>(byte));
}

}  // namespace asterism::utf8
