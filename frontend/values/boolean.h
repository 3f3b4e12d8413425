#pragma once

#include <optional>
#include <string_view>

namespace asterism::xsd {

/// Nothing if the text is no lexical form of xsd:boolean.
inline std::optional<bool> parse_boolean(std::string_view text) {
  if (text == "true" || text == "1") return true;
  if (text == "false" || text == "0") return false;
  return std::nullopt;
}

inline std::string_view canonical_boolean(bool value) { return value ? "true" : "false"; }

}  // namespace asterism::xsd
