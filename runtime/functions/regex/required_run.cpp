#include "runtime/functions/regex/required_run.h"

#include <unicode/unistr.h>

#include <algorithm>
#include <string>
#include <utility>

#include "frontend/text/ascii.h"

namespace asterism::functions {
namespace {

/// Roughly how many bits of a text the run fixes.
size_t strength_of(const RequiredRun& run) {
  size_t strength = 0;
  for (const ByteSet& set : run.sets) strength += set.count() <= 2 ? 5 : set.count() <= 32 ? 2 : 0;
  return strength;
}

/// Follows the tokens of a pattern, and keeps its best run.
class RunFinder {
 public:
  void add_character(UChar32 character, bool ignores_case);
  void add_set(const icu::UnicodeSet& set);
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

void RunFinder::add_character(UChar32 character, bool ignores_case) {
  if (ignores_case && character >= 128) return interrupt();
  std::string bytes;
  icu::UnicodeString(character).toUTF8String(bytes);
  std::vector<ByteSet> sets;
  for (const char byte : bytes) sets.emplace_back().set(static_cast<uint8_t>(byte));
  const char lower = ascii::to_lower(bytes[0]);
  const bool has_variants = ignores_case && lower >= 'a' && lower <= 'z';
  if (has_variants) sets[0].set(bytes[0] ^ case_bit);
  // The Kelvin sign and the long s are the only other characters that fold to ASCII letters.
  add_bytes(sets, has_variants && (lower == 'k' || lower == 's'));
}

void RunFinder::add_set(const icu::UnicodeSet& set) {
  ByteSet bytes;
  for (int32_t range = 0; range < set.getRangeCount() && set.getRangeStart(range) < 128; ++range) {
    const UChar32 last = std::min(set.getRangeEnd(range), 127);
    for (UChar32 character = set.getRangeStart(range); character <= last; ++character) bytes.set(character);
  }
  add_bytes({bytes}, set.containsSome(128, icu::UnicodeSet::MAX_VALUE) != 0);
}

void RunFinder::add_bytes(const std::vector<ByteSet>& sets, bool only_for_ascii) {
  if (depth_ != 0) return;
  if (current_.anchors.at_end || current_.sets.size() + sets.size() > ByteSequence::most_sets) interrupt();
  current_.sets.insert(current_.sets.end(), sets.begin(), sets.end());
  current_.only_for_ascii = current_.only_for_ascii || only_for_ascii;
  last_size_ = sets.size();
}

void RunFinder::add_text_start() {
  if (depth_ != 0) return;
  if (!current_.sets.empty() || current_.anchors.at_end) interrupt();
  current_.anchors.at_start = true;
}

void RunFinder::add_text_end() {
  if (depth_ != 0) return;
  current_.anchors.at_end = true;
  last_size_ = 0;
}

void RunFinder::add_repetition() {
  if (depth_ != 0) return;
  current_.sets.resize(current_.sets.size() - last_size_);
  current_.anchors.at_end = false;
  interrupt();
}

void RunFinder::add_alternative() { has_alternatives_ = has_alternatives_ || depth_ == 0; }

void RunFinder::open_group() {
  interrupt();
  ++depth_;
}

void RunFinder::interrupt() {
  keep_if_best();
  current_ = {};
  last_size_ = 0;
  is_interrupted_ = true;
}

void RunFinder::keep_if_best() {
  if (best_.sets.empty() || strength_of(current_) > strength_of(best_)) best_ = std::move(current_);
}

RequiredRun RunFinder::finish() {
  if (has_alternatives_) return {};
  keep_if_best();
  best_.is_whole_pattern = !is_interrupted_;
  return std::move(best_);
}

}  // namespace

RequiredRun required_run_of(const RegexSyntax& syntax) {
  using enum RegexToken::Kind;
  RunFinder finder;
  for (const RegexToken& token : syntax.tokens) {
    switch (token.kind) {
      case character: finder.add_character(static_cast<UChar32>(token.value), token.ignores_case); break;
      case set: finder.add_set(syntax.sets[token.value]); break;
      case text_start: finder.add_text_start(); break;
      case text_end: finder.add_text_end(); break;
      case close: finder.close_group(); break;
      case alternative: finder.add_alternative(); break;
      default:
        token.opens_group() ? finder.open_group() : token.repeats() ? finder.add_repetition() : finder.interrupt();
    }
  }
  return finder.finish();
}

}  // namespace asterism::functions
