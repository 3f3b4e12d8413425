#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace asterism::utf8 {

inline constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

constexpr bool is_continuation(char byte) { return (static_cast<unsigned char>(byte) & 0xC0) == 0x80; }
constexpr bool is_character(char32_t code) { return code < 0xD800 || (code > 0xDFFF && code <= 0x10FFFF); }

/// Removes the first character of a text that is not empty. Where that is not UTF-8, removes one byte and gives
/// nothing.
std::optional<char32_t> take(std::string_view& text);

void append(std::string& out, char32_t code);

/// The first byte that is not UTF-8, or null.
const char* find_invalid(std::string_view text);

/// Tells a person what such a byte most likely means.
std::string explain_invalid(char byte);

}  // namespace asterism::utf8
