#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "frontend/text/ascii.h"

namespace asterism {

/// The grammar's UCHAR: `\uXXXX` or `\UXXXXXXXX`.
struct Uchar {
  char32_t code;  ///< Not yet known to be a character.
  size_t size;
};

/// The one with which the text starts.
inline std::optional<Uchar> read_uchar(std::string_view text) {
  Uchar escape{0, text.starts_with("\\u") ? 6U : text.starts_with("\\U") ? 10U : 0U};
  if (escape.size == 0 || text.size() < escape.size) return std::nullopt;
  for (const char digit : text.substr(2, escape.size - 2)) {
    const int value = ascii::hex_value(digit);
    if (value < 0) return std::nullopt;
    escape.code = escape.code << 4 | value;
  }
  return escape;
}

}  // namespace asterism
