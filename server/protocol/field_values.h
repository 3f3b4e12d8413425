#pragma once

#include <algorithm>
#include <string_view>

#include "frontend/text/ascii.h"

// The lists and parameters in the values of HTTP's header fields.
namespace asterism::protocol {

inline bool same_ignoring_case(std::string_view left, std::string_view right) {
  return std::ranges::equal(left, right, {}, ascii::to_lower, ascii::to_lower);
}

/// Removes the text up to and with the first separator outside quotes, and returns it without blanks at its ends.
inline std::string_view take_item(std::string_view& text, char separator) {
  size_t end = 0;
  for (bool quoted = false; end < text.size() && (quoted || text[end] != separator); ++end) {
    if (text[end] == '"') quoted = !quoted;
    if (quoted && text[end] == '\\') ++end;
  }
  std::string_view item = text.substr(0, end);
  text.remove_prefix(std::min(end + 1, text.size()));
  while (!item.empty() && ascii::is_blank(item.front())) item.remove_prefix(1);
  while (!item.empty() && ascii::is_blank(item.back())) item.remove_suffix(1);
  return item;
}

/// The value of `name` in `a=1; b="2"`, without quotes. Empty if it is absent.
inline std::string_view parameter_value(std::string_view parameters, std::string_view name) {
  while (!parameters.empty()) {
    std::string_view parameter = take_item(parameters, ';');
    if (!same_ignoring_case(take_item(parameter, '='), name)) continue;
    const std::string_view value = take_item(parameter, ';');
    return value.size() >= 2 && value.front() == '"' ? value.substr(1, value.size() - 2) : value;
  }
  return {};
}

}  // namespace asterism::protocol
