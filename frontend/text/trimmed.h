#pragma once

#include <string_view>

#include "frontend/text/ascii.h"

namespace asterism {

/// Without the spaces, tabs and line ends at its two ends.
constexpr std::string_view trimmed(std::string_view text) {
  while (!text.empty() && ascii::is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && ascii::is_space(text.back())) text.remove_suffix(1);
  return text;
}

}  // namespace asterism
