#include "frontend/values/text_types.h"

#include <algorithm>
#include <array>
#include <cstdint>

#include "frontend/text/ascii.h"
#include "frontend/vocabulary.h"

namespace asterism::xsd {
namespace {

std::string_view name_in_xsd(std::string_view datatype) {
  return datatype.starts_with(vocabulary::xsd) ? datatype.substr(vocabulary::xsd.size()) : "";
}

bool is_language(std::string_view text) {
  for (bool is_first = true;; is_first = false) {
    const std::string_view part = text.substr(0, text.find('-'));
    if (part.empty() || part.size() > 8 ||
        !std::ranges::all_of(part, is_first ? ascii::is_letter : ascii::is_letter_or_digit))
      return false;
    if (part.size() == text.size()) return true;
    text.remove_prefix(part.size() + 1);
  }
}

struct BinaryDigits {
  std::string_view alphabet;
  unsigned bits = 0;
};

constexpr BinaryDigits hex_digits{"0123456789ABCDEF", 4};
constexpr BinaryDigits base64_digits{"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/", 6};

}  // namespace

bool is_string_subtype(std::string_view datatype) {
  constexpr auto names =
      std::to_array<std::string_view>({"normalizedString", "token", "language", "Name", "NCName", "NMTOKEN"});
  return std::ranges::count(names, name_in_xsd(datatype)) != 0;
}

bool is_binary(std::string_view datatype) {
  return name_in_xsd(datatype) == "hexBinary" || name_in_xsd(datatype) == "base64Binary";
}

void collapse_spaces(std::string& text) {
  std::ranges::replace_if(text, ascii::is_space, ' ');
  text.erase(std::unique(text.begin(), text.end(), [](char a, char b) { return a == ' ' && b == ' '; }), text.end());
  if (text.ends_with(' ')) text.pop_back();
  if (text.starts_with(' ')) text.erase(0, 1);
}

bool normalize_text(std::string& text, std::string_view datatype) {
  if (name_in_xsd(datatype) == "normalizedString") {
    std::ranges::replace_if(text, ascii::is_space, ' ');
  } else {
    collapse_spaces(text);
  }
  return name_in_xsd(datatype) != "language" || is_language(text);
}

bool convert_binary(std::string& text, std::string_view from, std::string_view to) {
  const bool reads_hex = name_in_xsd(from) == "hexBinary";
  const bool writes_hex = name_in_xsd(to) == "hexBinary";
  collapse_spaces(text);
  if (!reads_hex) std::erase(text, ' ');
  if (text.size() % (reads_hex ? 2 : 4) != 0) return false;
  for (int i = 0; i < 2 && !reads_hex && text.ends_with('='); ++i) text.pop_back();

  const BinaryDigits in = reads_hex ? hex_digits : base64_digits;
  const BinaryDigits out = writes_hex ? hex_digits : base64_digits;
  std::string written;
  // Bits pass from the digits that are read to whole bytes, and from those to the digits that are written.
  uint32_t read = 0, bytes = 0;
  unsigned read_bits = 0, byte_bits = 0;
  for (const char c : text) {
    const size_t digit = reads_hex ? static_cast<size_t>(ascii::hex_value(c)) : in.alphabet.find(c);
    if (digit >= in.alphabet.size()) return false;
    read = read << in.bits | static_cast<uint32_t>(digit);
    read_bits += in.bits;
    if (read_bits < 8) continue;
    read_bits -= 8;
    bytes = bytes << 8 | read >> read_bits;
    read &= (1U << read_bits) - 1;
    for (byte_bits += 8; byte_bits >= out.bits; byte_bits -= out.bits)
      written += out.alphabet[(bytes >> (byte_bits - out.bits)) % out.alphabet.size()];
  }
  if (byte_bits != 0) written += out.alphabet[(bytes << (out.bits - byte_bits)) % out.alphabet.size()];
  if (!writes_hex) written.append((4 - written.size() % 4) % 4, '=');
  text.assign(written);
  return read == 0;
}

}  // namespace asterism::xsd
