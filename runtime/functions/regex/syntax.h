#pragma once

#include <unicode/uniset.h>

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// XPath's regular expressions, with the additions from Perl and Java that docs/expressions.md lists.
namespace asterism::functions {

struct RegexFlags {
  bool dot_matches_all = false;  ///< s
  bool multi_line = false;       ///< m
  bool ignore_case = false;      ///< i
  bool ignore_space = false;     ///< x
  bool quoted = false;           ///< q
  /// Perl's `(?x)`. Unlike the flag x, it takes `#` for the start of a comment, and keeps a space after a backslash.
  bool has_comments = false;
};

/// Nothing if a letter is no flag.
std::optional<RegexFlags> parse_regex_flags(std::string_view letters);

/// One piece of a pattern, with the flags that held there already applied.
struct RegexToken {
  // clang-format off
  enum class Kind : uint8_t {
    character, set, back_reference,
    text_start, text_end, text_end_or_last_newline, line_start, line_end, word_boundary, no_word_boundary,
    // Each of these opens a group.
    capture, group, atomic_group, ahead, not_ahead, behind, not_behind,
    close, alternative,
    // Each of these applies to the character, set, reference, anchor or group before it.
    greedy, lazy, possessive,
  };
  // clang-format on
  static constexpr uint32_t unbounded = UINT32_MAX;

  Kind kind{};
  bool ignores_case = false;  ///< For a character and a back-reference.
  uint32_t value = 0;         ///< The character, or the number of the set or of the captured group.
  uint32_t least = 0;         ///< The counts of a repetition.
  uint32_t most = 0;

  bool opens_group() const { return kind >= Kind::capture && kind <= Kind::not_behind; }
  bool looks_around() const { return kind >= Kind::ahead && kind <= Kind::not_behind; }
  bool repeats() const { return kind >= Kind::greedy; }
};

struct RegexSyntax {
  std::vector<RegexToken> tokens;
  std::deque<icu::UnicodeSet> sets;
  uint32_t group_count = 0;
  std::string fault;  ///< Why the pattern is ill-formed. If it is empty, the groups are balanced.

  /// All that a token of the kind `character` or `set` matches.
  icu::UnicodeSet characters_of(const RegexToken& token) const;
};

/// Throws past the limits of size, nesting and repetition.
RegexSyntax parse_regex(std::string_view pattern, RegexFlags flags);

}  // namespace asterism::functions
