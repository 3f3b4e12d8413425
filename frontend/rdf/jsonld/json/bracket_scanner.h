#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

#include "frontend/text/ascii.h"
#include "frontend/text/byte_search.h"

// Finds where JSON values end, several times faster than parsing them. What is inside is left for the parser to check.
namespace asterism::jsonld {

constexpr bool is_opening_bracket(char c) { return c == '[' || c == '{'; }
constexpr bool is_closing_bracket(char c) { return c == ']' || c == '}'; }

/// Finds the brackets outside strings, in a text that may come in pieces.
class BracketScanner {
 public:
  /// The next bracket, or a line feed inside a string, which JSON forbids, or else `end`.
  const char* next(const char* at, const char* end) {
    while (true) {
      if (in_string_) {
        at = find_string_end(at, end);
        if (at == end || *at == '\n') return at;
        ++at;
      }
      // The mask pairs square brackets with braces.
      at = find_byte(at, end, [](auto c) { return (c == '"') | ((c | 0x20) == '{') | ((c | 0x20) == '}'); });
      in_string_ = at != end && *at == '"';
      if (!in_string_) return at;
      ++at;
    }
  }

  /// From inside a string: its closing quote, or a line feed, or `end`.
  const char* find_string_end(const char* at, const char* end) {
    for (; at != end; ++at) {
      if (std::exchange(after_backslash_, false) && *at != '\n') continue;
      at = find_byte(at, end, [](auto c) { return (c == '"') | (c == '\\') | (c == '\n'); });
      if (at == end || *at != '\\') break;
      after_backslash_ = true;
    }
    return at;
  }

 private:
  bool in_string_ = false;
  bool after_backslash_ = false;
};

/// The end of a number, `true`, `false` or `null`.
inline const char* end_of_word(const char* at, const char* end) {
  return std::find_if(at + 1, end, [](char c) {
    return c == ',' || c == '"' || ascii::is_space(c) || is_opening_bracket(c) || is_closing_bracket(c);
  });
}

/// The place after the value that starts at `at`, or after a line feed in one of its strings. Null if it may go on.
inline const char* end_of_value(const char* at, const char* end) {
  BracketScanner scanner;
  if (*at == '"') {
    at = scanner.find_string_end(at + 1, end);
    return at == end ? nullptr : at + 1;
  }
  if (!is_opening_bracket(*at)) {
    at = end_of_word(at, end);
    return at == end ? nullptr : at;
  }
  for (size_t depth = 0; (at = scanner.next(at, end)) != end; ++at) {
    if (is_opening_bracket(*at)) {
      ++depth;
    } else if (*at == '\n' || --depth == 0) {
      return at + 1;
    }
  }
  return nullptr;
}

}  // namespace asterism::jsonld
