#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "runtime/functions/regex/matcher.h"
#include "runtime/functions/regex/required_run.h"

namespace asterism::functions {

/// A regular expression with its flags, compiled for one thread. It throws for what is not supported, and past a limit.
///
/// A pattern that is plain text, or just a run of characters and classes, is searched for with vectors. Any other goes
/// to a Matcher, but only for a text that has the pattern's required run.
class Regex {
 public:
  Regex(std::string_view pattern, std::string_view flags, MatchResources resources);

  bool is(std::string_view pattern, std::string_view flags) const { return pattern == pattern_ && flags == letters_; }
  /// The rest is only for a valid one.
  bool is_valid() const { return valid_; }
  bool is_quoted() const { return flags_.quoted; }
  size_t group_count() const { return group_count_; }
  bool matches_empty_text() const { return matches_empty_text_; }

  /// The text that `find` searches.
  void set_text(std::string_view text);
  /// As Matcher::find.
  bool find(size_t position, std::span<std::string_view> groups);

 private:
  /// Where the run first is in the text, at or after the position, or `npos`.
  size_t find_run(size_t position) const;
  std::unique_ptr<Matcher> compile(const RegexSyntax& syntax, Alphabet alphabet) const;
  Matcher& matcher_for(size_t bytes);

  MatchResources resources_;
  MemoryCharge charge_;
  std::string pattern_;
  std::string letters_;
  RegexFlags flags_;
  bool valid_ = false;
  bool matches_empty_text_ = false;
  bool is_plain_text_ = false;
  bool depends_on_alphabet_ = false;
  size_t group_count_ = 0;
  RequiredRun required_;
  std::optional<ByteSequence> run_;           ///< For the required run, if that is worth searching for.
  std::unique_ptr<Matcher> matcher_;          ///< For ASCII. Made at once, unless the run is the whole pattern.
  std::unique_ptr<Matcher> unicode_matcher_;  ///< These two are made for the first text that needs them.
  std::unique_ptr<Matcher> stepper_;
  bool has_other_characters_ = false;  ///< The text is not ASCII, and that matters to the pattern.
  std::string_view text_;
};

}  // namespace asterism::functions
