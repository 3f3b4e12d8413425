#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "runtime/functions/regex/translation.h"
#include "runtime/memory.h"

namespace asterism::functions {

/// An XPath regular expression with its flags, compiled for one thread. It throws for what is not supported.
///
/// A pattern that is plain text, or just a run of characters and classes, is searched for with vectors. Any other goes
/// to RE2, but only for a text that has the pattern's required run.
class Regex {
 public:
  Regex(std::string_view pattern, std::string_view flags, MemoryLease& memory);
  ~Regex();

  bool is(std::string_view pattern, std::string_view flags) const { return pattern == pattern_ && flags == letters_; }
  /// The rest is only for a valid one.
  bool is_valid() const { return valid_; }

  bool is_quoted() const { return flags_.quoted; }
  size_t group_count() const { return translated_.group_count; }
  bool matches_empty_text() const { return matches_empty_text_; }

  /// The text that `find` searches.
  void set_text(std::string_view text);
  /// Finds the first match at or after a byte position. Sets `groups`, the first of which is the whole match.
  bool find(size_t position, std::span<std::string_view> groups);

 private:
  class Program;

  /// Where the run first is in the text, at or after the position, or `npos`.
  size_t find_run(size_t position) const;
  Program& program_for_text();

  MemoryLease& memory_;
  std::string pattern_;
  std::string letters_;
  RegexFlags flags_;
  bool valid_ = false;
  bool matches_empty_text_ = false;
  bool is_plain_text_ = false;
  TranslatedRegex translated_;                ///< For ASCII texts. Empty for plain text.
  std::optional<ByteSequence> run_;           ///< Its required run, if that is worth searching for.
  std::unique_ptr<Program> program_;          ///< Made at once, unless the run is the whole pattern.
  std::unique_ptr<Program> unicode_program_;  ///< Made for the first text that needs it.
  bool has_other_characters_ = false;         ///< The text is not ASCII, and that matters to the pattern.
  std::string_view text_;
};

}  // namespace asterism::functions
