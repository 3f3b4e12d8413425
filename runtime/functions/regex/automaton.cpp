#include <re2/re2.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "runtime/functions/regex/matcher.h"

namespace asterism::functions {
namespace {

constexpr uint64_t least_re2_memory = 16 << 10;
constexpr uint64_t most_re2_memory = 8 << 20;
/// Nothing can stop RE2 within a search, and at worst it visits each place of the pattern for each byte. So many
/// visits take some tenths of a second.
constexpr double most_visits_in_a_search = 1 << 23;

/// A visit to a single character takes less time than one to a class.
constexpr double place_of_a_character = 0.25;

struct PatternExtent {
  double places = 0;   ///< Its characters and classes, with the counted repetitions written out.
  double longest = 0;  ///< No match has more characters. It may be infinite.
};

PatternExtent extent_of(const RegexSyntax& syntax) {
  struct Level {
    double places = 0;
    double earlier_longest = 0;  ///< Of the alternatives before this one.
    double longest = 0;          ///< Of this one, without its last atom.
    PatternExtent last;

    void add(PatternExtent atom) {
      places += last.places;
      longest += last.longest;
      last = atom;
    }
    PatternExtent whole() const { return {places + last.places, std::max(earlier_longest, longest + last.longest)}; }
  };
  std::vector<Level> levels(1);
  for (const RegexToken& token : syntax.tokens) {
    Level& level = levels.back();
    if (token.opens_group()) {
      levels.emplace_back();
    } else if (token.kind == RegexToken::Kind::close) {
      const PatternExtent group = level.whole();
      levels.pop_back();
      levels.back().add({group.places + 1, group.longest});
    } else if (token.kind == RegexToken::Kind::alternative) {
      level = {.places = level.whole().places, .earlier_longest = level.whole().longest};
    } else if (!token.repeats()) {
      level.add({token.kind == RegexToken::Kind::character ? place_of_a_character : 1, 1});
    } else if (token.most == RegexToken::unbounded) {
      level.last = {level.last.places * std::max(token.least, 1U), HUGE_VAL};
    } else {
      level.last = {level.last.places * token.most, token.most == 0 ? 0 : level.last.longest * token.most};
    }
  }
  return levels.front().whole();
}

/// RE2 does not tell what it holds, but keeps its program and its caches of states within what it is allowed. With
/// less it is slower. A small share of the free memory leaves room for hundreds of patterns and for the other
/// operators.
uint64_t allowance_for(const std::string& pattern, const MemoryBudget& budget) {
  const uint64_t free = budget.limit() - std::min(budget.limit(), budget.used());
  return std::clamp(std::max(free / 512, std::min(pattern.size() * 64, free / 16)), least_re2_memory, most_re2_memory);
}

class Automaton final : public Matcher {
 public:
  Automaton(const RegexSyntax& syntax, Alphabet alphabet, MatchResources resources)
      : resources_(resources), charge_(resources.memory) {
    const std::string pattern = translate_regex(syntax, Dialect::re2, alphabet);
    RE2::Options options(RE2::Quiet);
    for (uint64_t allowance = allowance_for(pattern, resources.budget);;
         allowance = std::min(4 * allowance, most_re2_memory)) {
      // Beside the allowance it keeps the pattern's text and tree.
      charge_.set(allowance + 2048 + pattern.size() * 4 + syntax.tokens.size() * 64);
      options.set_max_mem(static_cast<int64_t>(allowance));
      if (re2_.emplace(pattern, options).error_code() != RE2::ErrorPatternTooLarge) break;
      if (allowance == most_re2_memory)
        throw Error(ErrorKind::limit, "a regular expression compiles to more than 8 MiB");
    }
    if (!re2_->ok() && re2_->error_code() != RE2::ErrorRepeatSize)
      throw Error(ErrorKind::bad_input, "a regular expression is not supported: " + re2_->error());

    const PatternExtent extent = extent_of(syntax);
    window_ = static_cast<size_t>(most_visits_in_a_search / std::max(extent.places, 1.0)) + 1;
    constexpr double longest_character = 4;
    if (extent.longest * longest_character <= static_cast<double>(window_))
      longest_match_ = static_cast<size_t>(extent.longest * longest_character);
  }

  bool is_compiled() const { return re2_->ok(); }
  bool stops_in_time(size_t bytes) const override { return bytes <= window_ || longest_match_.has_value(); }

  bool find(std::string_view text, size_t position, std::span<std::string_view> groups) override {
    // A match that starts in a window ends within the longest match behind it.
    for (; longest_match_ && text.size() - position > window_ + *longest_match_; position += window_) {
      const size_t end = position + window_;
      pieces_.resize(std::max<size_t>(groups.size(), 1));
      if (search(text, position, end + *longest_match_) && pieces_[0].data() < text.data() + end) return found(groups);
      resources_.check_stop();
    }
    pieces_.resize(groups.size());
    return search(text, position, text.size()) && found(groups);
  }

 private:
  bool search(std::string_view text, size_t begin, size_t end) {
    const re2::StringPiece subject(text.empty() ? "" : text.data(), text.size());
    return re2_->Match(subject, begin, end, RE2::UNANCHORED, pieces_.data(), static_cast<int>(pieces_.size()));
  }

  bool found(std::span<std::string_view> groups) const {
    for (size_t i = 0; i < groups.size(); ++i) groups[i] = {pieces_[i].data(), pieces_[i].size()};
    return true;
  }

  MatchResources resources_;
  MemoryCharge charge_;
  std::optional<RE2> re2_;
  size_t window_ = 0;                    ///< The bytes that one search may cover.
  std::optional<size_t> longest_match_;  ///< In bytes, if that is at most a window.
  std::vector<re2::StringPiece> pieces_;
};

}  // namespace

std::unique_ptr<Matcher> make_automaton(const RegexSyntax& syntax, Alphabet alphabet, MatchResources resources) {
  auto automaton = std::make_unique<Automaton>(syntax, alphabet, resources);
  return automaton->is_compiled() ? std::move(automaton) : nullptr;
}

}  // namespace asterism::functions
