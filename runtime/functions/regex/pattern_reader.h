#pragma once

#include <unicode/uniset.h>
#include <unicode/unistr.h>

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "runtime/functions/regex/syntax.h"

namespace asterism::functions {

inline constexpr size_t max_regex_nesting = 1000;

inline bool is_one_of(UChar32 c, std::string_view characters) {
  return c > 0 && c < 128 && characters.find(static_cast<char>(c)) != std::string_view::npos;
}

/// Reads a pattern's characters, escapes and classes, and remembers the first fault.
class PatternReader {
 public:
  static constexpr UChar32 end = -1;

  PatternReader(std::string_view pattern, RegexFlags first_flags);

  RegexFlags flags;

  const std::string& fault() const { return fault_; }
  bool is_valid() const { return fault_.empty(); }
  void require(bool holds, std::string_view otherwise) {
    if (!holds && is_valid()) fault_ = otherwise;
  }

  /// These three pass over the spaces that the flag `x` ignores, and the comments of `(?x)`.
  UChar32 peek();
  UChar32 next();
  bool accept(UChar32 c) { return peek() == c && next() == c; }
  /// As `next`, but under `(?x)` it passes over nothing.
  UChar32 after_backslash();

  // These two follow a backslash and the letter after it.

  /// The character that an escape such as `\n`, `\*` or `\u00E9` stands for. Reads nothing if it is another escape.
  std::optional<UChar32> character_escape(UChar32 letter);
  /// That of `\d` or `\p{Lu}`. A capital letter names the complement.
  icu::UnicodeSet set_escape(UChar32 letter);

  /// After its `[`.
  icu::UnicodeSet class_expression();
  /// After `\Q`: all up to `\E` or the end.
  icu::UnicodeString quotation();
  /// Letters, digits and the given other characters, and the character that closes them.
  std::string name_before(char closing, std::string_view others);

 private:
  void skip_ignored();
  UChar32 hexadecimal(size_t digits);
  UChar32 code_point_escape(UChar32 letter);
  const icu::UnicodeSet* property();
  bool at_hyphen_before(std::string_view characters);
  icu::UnicodeSet character_group();

  const icu::UnicodeString text_;
  int32_t position_ = 0;
  bool in_class_ = false;
  std::string fault_;
  std::map<std::string, std::optional<icu::UnicodeSet>> properties_;
};

}  // namespace asterism::functions
