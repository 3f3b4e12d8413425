#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "runtime/functions/regex/translation.h"
#include "runtime/memory.h"

namespace asterism::functions {

/// An XPath regular expression with its flags, compiled for one thread. It throws for what is not supported.
class Regex {
 public:
  Regex(std::string_view pattern, std::string_view flags, MemoryLease& memory);
  ~Regex();

  bool is(std::string_view pattern, std::string_view flags) const { return pattern == pattern_ && flags == letters_; }
  /// The rest is only for a valid one.
  bool is_valid() const { return valid_; }

  bool is_quoted() const { return flags_.quoted; }
  size_t group_count() const { return group_count_; }
  bool matches_empty_text() const { return matches_empty_text_; }

  /// The text that `find` searches.
  void set_text(std::string_view text);
  /// Finds the first match at or after a byte position. Sets `groups`, the first of which is the whole match.
  bool find(size_t position, std::span<std::string_view> groups);

 private:
  class Program;

  MemoryLease& memory_;
  std::string pattern_;
  std::string letters_;
  RegexFlags flags_;
  bool valid_ = false;
  bool matches_empty_text_ = false;
  bool needs_unicode_program_ = false;
  size_t group_count_ = 0;
  std::unique_ptr<Program> program_;          ///< Null for a pattern that is plain text.
  std::unique_ptr<Program> unicode_program_;  ///< Made for the first text that is not ASCII.
  Program* current_ = nullptr;
  std::string_view text_;
};

}  // namespace asterism::functions
