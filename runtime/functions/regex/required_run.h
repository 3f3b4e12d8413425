#pragma once

#include <unicode/uniset.h>

#include <vector>

#include "runtime/functions/text/byte_sequence.h"

namespace asterism::functions {

/// Consecutive bytes, each from its own set, that every match of a pattern contains.
struct RequiredRun {
  std::vector<ByteSet> sets;    ///< None if the pattern has no such run.
  bool only_for_ascii = false;  ///< A set lost characters, so the run says nothing about other texts.
  Anchors anchors;
  bool is_whole_pattern = false;  ///< Wherever it is found, it is the match.
};

/// Follows the tokens of a pattern, and keeps its best run of single characters outside any group.
class RunFinder {
 public:
  void add_character(UChar32 character, bool ignores_case);
  void add_set(const icu::UnicodeSet& set);
  /// `^` and `$`, where they stand for the ends of the whole text.
  void add_text_start();
  void add_text_end();
  /// A quantifier, which applies to what was added last.
  void add_repetition();
  void add_alternative();
  void open_group();
  void close_group() { --depth_; }
  /// Anything else, of which nothing is known.
  void interrupt();

  RequiredRun finish();

 private:
  void add_bytes(const std::vector<ByteSet>& sets, bool only_for_ascii);
  void keep_if_best();

  RequiredRun best_;
  RequiredRun current_;
  size_t last_size_ = 0;  ///< The number of sets that the last token added.
  size_t depth_ = 0;
  bool is_interrupted_ = false;
  bool has_alternatives_ = false;
};

}  // namespace asterism::functions
