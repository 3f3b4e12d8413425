#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace asterism {

/// Replaces by `\uXXXX` each character that a terminal would obey, or that would reorder the line.
std::string escape_for_terminal(std::string_view text);

/// In a terminal's columns.
size_t display_width(std::string_view text);

/// Fits the text into that many columns, at least one, by putting `…` in the place of its middle.
std::string shorten_to_width(std::string_view text, size_t width);

}  // namespace asterism
