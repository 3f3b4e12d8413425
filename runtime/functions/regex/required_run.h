#pragma once

#include <vector>

#include "runtime/functions/regex/syntax.h"
#include "runtime/functions/text/byte_sequence.h"

namespace asterism::functions {

/// Consecutive bytes, each from its own set, that every match of a pattern contains.
struct RequiredRun {
  std::vector<ByteSet> sets;    ///< None if the pattern has no such run.
  bool only_for_ascii = false;  ///< A set lost characters, so the run says nothing about other texts.
  Anchors anchors;
  bool is_whole_pattern = false;  ///< Wherever it is found, it is the match.
};

/// The best run of single characters outside any group of a well-formed pattern.
RequiredRun required_run_of(const RegexSyntax& syntax);

}  // namespace asterism::functions
