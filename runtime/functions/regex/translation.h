#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "runtime/functions/regex/required_run.h"

namespace asterism::functions {

struct RegexFlags {
  bool dot_matches_all = false;  ///< s
  bool multi_line = false;       ///< m
  bool ignore_case = false;      ///< i
  bool ignore_space = false;     ///< x
  bool quoted = false;           ///< q
};

/// Nothing if a letter is no flag.
std::optional<RegexFlags> parse_regex_flags(std::string_view letters);

/// The characters of the texts to be searched. For ASCII the classes are small, and quick to compile.
enum class Alphabet : uint8_t { ascii, unicode };

struct TranslatedRegex {
  std::string pattern;
  size_t group_count = 0;
  bool only_for_ascii = false;  ///< A class lost characters.
  RequiredRun run;
};

/// Writes an XPath regular expression in RE2's syntax, with the same groups. Nothing if it is not one.
/// Throws for what RE2 cannot do, for Perl's assertions and inline flags, and past the limits of size and nesting.
std::optional<TranslatedRegex> translate_regex(std::string_view pattern, RegexFlags flags, Alphabet alphabet);

}  // namespace asterism::functions
