#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace asterism::cli {

/// What completion needs to know of an unfinished query. A wrong guess costs only a worse offer.
struct TypedText {
  enum class Place : uint8_t { other, property, type };

  /// What the cursor ends, which may be empty. Nothing inside a string or a comment.
  std::optional<std::string> word;
  Place place = Place::other;  ///< Of that word.
  std::vector<std::string> variables;
  std::vector<std::pair<std::string, std::string>> prefixes;  ///< That it declares.
};

TypedText read_typed_text(std::string_view before_cursor, std::string_view after_cursor);

}  // namespace asterism::cli
