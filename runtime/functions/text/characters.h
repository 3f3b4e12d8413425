#pragma once

#include <cstddef>
#include <string_view>

#include "index/layout/split_text.h"

// Counting and searching in well-formed UTF-8.
namespace asterism::functions {

bool is_ascii_text(std::string_view text);
bool is_ascii_text(const storage::SplitText& text);
size_t character_count(std::string_view text);
/// The bytes of the first `count` characters, or of all if there are fewer.
size_t bytes_of_characters(std::string_view text, size_t count);

/// As string_view::find, but never in quadratic time.
size_t find_text(std::string_view text, std::string_view part);

/// Copies the text, and flips the case of the 26 letters from `first` on. Returns whether the text is all ASCII.
bool flip_ascii_case(std::string_view text, char first, char* out);

}  // namespace asterism::functions
