#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace asterism::functions {

/// Some text of REPLACE's third argument, and the group that comes after it.
struct ReplacementPiece {
  std::string_view text;
  std::optional<size_t> group;
};

/// Appends the pieces. False for a `$` without a digit, or a `\` that escapes neither of the two.
bool split_replacement(std::string_view text, size_t group_count, std::vector<ReplacementPiece>& pieces);

}  // namespace asterism::functions
