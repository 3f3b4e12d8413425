#include "runtime/functions/regex/syntax.h"

#include <algorithm>
#include <map>
#include <unordered_map>
#include <utility>

#include <fmt/core.h>

#include "frontend/error.h"
#include "runtime/functions/regex/character_sets.h"
#include "runtime/functions/regex/pattern_reader.h"

namespace asterism::functions {
namespace {

constexpr size_t max_pattern_bytes = size_t{256} << 10;
constexpr size_t max_class_ranges = 1'000'000;
constexpr uint32_t max_regex_repetition = 65'535;

/// One pass over a pattern, without recursion. It stops at the first fault.
class RegexParser {
 public:
  RegexParser(std::string_view pattern, RegexFlags flags) : in_(pattern, flags) {}

  RegexSyntax parse() && {
    while (in_.is_valid() && in_.peek() != PatternReader::end) in_.flags.quoted ? add_character(in_.next()) : token();
    in_.require(open_.empty(), "a ( is not closed");
    out_.fault = in_.fault();
    return std::move(out_);
  }

 private:
  using Kind = RegexToken::Kind;

  struct OpenGroup {
    RegexFlags flags_outside;
    uint32_t number = 0;  ///< 0 unless it captures.
  };

  void add(RegexToken token) {
    out_.tokens.push_back(token);
    after_atom_ = !token.opens_group() && !token.repeats() && token.kind != Kind::alternative;
  }

  void add_character(UChar32 c) {
    // No text has half of a surrogate pair.
    if (U_IS_SURROGATE(c)) return add_set({});
    add({Kind::character, in_.flags.ignore_case, static_cast<uint32_t>(c)});
  }

  void add_set(const icu::UnicodeSet& set) {
    ranges_ += set.getRangeCount();
    if (ranges_ > max_class_ranges)
      throw Error(ErrorKind::limit, "a regular expression has too many large character classes");
    const auto [known, is_new] = set_by_hash_.try_emplace(set.hashCode(), out_.sets.size());
    if (is_new || out_.sets[known->second] != set) {
      known->second = out_.sets.size();
      out_.sets.push_back(set);
    }
    add({.kind = Kind::set, .value = known->second});
  }

  void token() {
    const UChar32 c = in_.next();
    switch (c) {
      case '(': return open_group();
      case ')': return close_group();
      case '|': return add({Kind::alternative});
      case '?': return repetition(0, 1);
      case '*': return repetition(0, RegexToken::unbounded);
      case '+': return repetition(1, RegexToken::unbounded);
      case '{': return counted_repetition();
      case '.': {
        icu::UnicodeSet all(0, icu::UnicodeSet::MAX_VALUE);
        return add_set(in_.flags.dot_matches_all ? all : all.remove('\n').remove('\r'));
      }
      case '^': return add({in_.flags.multi_line ? Kind::line_start : Kind::text_start});
      case '$': return add({in_.flags.multi_line ? Kind::line_end : Kind::text_end});
      case '[': return add_set(in_.class_expression());
      case '\\': return escape();
      default: in_.require(c != ']' && c != '}', "a ] or } needs a backslash"); add_character(c);
    }
  }

  void open(Kind kind) {
    if (open_.size() == max_regex_nesting)
      throw Error(ErrorKind::limit, fmt::format("a regular expression nests more than {} groups", max_regex_nesting));
    open_.push_back({in_.flags, kind == Kind::capture ? ++out_.group_count : 0});
    add({.kind = kind, .value = open_.back().number});
  }

  void open_group() {
    if (!in_.accept('?')) return open(Kind::capture);
    if (in_.accept(':')) return open(Kind::group);
    if (in_.accept('>')) return open(Kind::atomic_group);
    if (in_.accept('=')) return open(Kind::ahead);
    if (in_.accept('!')) return open(Kind::not_ahead);
    const bool is_named = in_.accept('P');
    if (!in_.accept('<')) {
      in_.require(!is_named, "(?P lacks its <");
      return inline_flags();
    }
    if (!is_named && in_.accept('=')) return open(Kind::behind);
    if (!is_named && in_.accept('!')) return open(Kind::not_behind);
    open(Kind::capture);
    in_.require(names_.emplace(in_.name_before('>', "_"), out_.group_count).second, "two groups have one name");
  }

  /// `(?i)` holds up to the end of the group that it is in, and `(?i:` in its own.
  void inline_flags() {
    RegexFlags flags = in_.flags;
    bool sets = true;
    do {
      switch (in_.next()) {
        case 'i': flags.ignore_case = sets; break;
        case 'm': flags.multi_line = sets; break;
        case 's': flags.dot_matches_all = sets; break;
        case 'x': flags.ignore_space = flags.has_comments = sets; break;
        // Java needs it to ignore the case of other letters than ASCII's.
        case 'u': break;
        case '-':
          if (std::exchange(sets, false)) break;
          [[fallthrough]];
        default: in_.require(false, "(? begins no known kind of group");
      }
    } while (in_.is_valid() && !is_one_of(in_.peek(), ":)"));
    if (in_.next() == ':') open(Kind::group);
    in_.flags = flags;
    after_atom_ = false;
  }

  void close_group() {
    in_.require(!open_.empty(), "a ) closes no group");
    if (open_.empty()) return;
    in_.flags = open_.back().flags_outside;
    open_.pop_back();
    add({Kind::close});
  }

  void repetition(uint32_t least, uint32_t most) {
    in_.require(after_atom_, "a ?, *, + or { has nothing to repeat");
    const Kind kind = in_.accept('?') ? Kind::lazy : in_.accept('+') ? Kind::possessive : Kind::greedy;
    add({.kind = kind, .least = least, .most = most});
  }

  void counted_repetition() {
    const uint32_t least = count();
    const uint32_t most = !in_.accept(',') ? least : in_.peek() == '}' ? RegexToken::unbounded : count();
    in_.require(in_.accept('}'), "a { is not closed");
    in_.require(least <= most, "the counts of a repetition descend");
    repetition(least, most);
  }

  bool at_digit() { return in_.peek() >= '0' && in_.peek() <= '9'; }

  uint32_t count() {
    in_.require(at_digit(), "a { needs a count, or a backslash");
    uint32_t number = 0;
    while (at_digit()) {
      number = number * 10 + (in_.next() - '0');
      if (number > max_regex_repetition)
        throw Error(ErrorKind::limit, "a regular expression has a repetition count over 65,535");
    }
    return number;
  }

  void escape() {
    const UChar32 letter = in_.after_backslash();
    switch (letter) {
      case 'A': return add({Kind::text_start});
      case 'z': return add({Kind::text_end});
      case 'Z': return add({Kind::text_end_or_last_newline});
      case 'b': return add({Kind::word_boundary});
      case 'B': return add({Kind::no_word_boundary});
      case 'Q': return quotation();
      case 'k': {
        in_.require(in_.accept('<'), "\\k lacks its <");
        const auto named = names_.find(in_.name_before('>', "_"));
        return back_reference(named != names_.end() ? named->second : 0);
      }
      default: break;
    }
    if (letter >= '1' && letter <= '9') {
      // Further digits count while they name a group.
      uint32_t number = letter - '0';
      while (at_digit() && number * 10 + (in_.peek() - '0') <= out_.group_count)
        number = number * 10 + (in_.next() - '0');
      return back_reference(number);
    }
    if (const auto c = in_.character_escape(letter)) return add_character(*c);
    add_set(in_.set_escape(letter));
  }

  void back_reference(uint32_t number) {
    const bool is_open = std::ranges::count(open_, number, &OpenGroup::number) != 0;
    in_.require(number != 0 && number <= out_.group_count && !is_open, "a back-reference names no group before it");
    add({Kind::back_reference, in_.flags.ignore_case, number});
  }

  void quotation() {
    const icu::UnicodeString quoted = in_.quotation();
    after_atom_ = false;
    for (int32_t at = 0; at < quoted.length(); at = quoted.moveIndex32(at, 1)) add_character(quoted.char32At(at));
  }

  PatternReader in_;
  RegexSyntax out_;
  std::vector<OpenGroup> open_;
  std::map<std::string, uint32_t> names_;
  std::unordered_map<int32_t, uint32_t> set_by_hash_;
  size_t ranges_ = 0;
  bool after_atom_ = false;
};

}  // namespace

std::optional<RegexFlags> parse_regex_flags(std::string_view letters) {
  if (letters.find_first_not_of("smixq") != std::string_view::npos) return std::nullopt;
  const auto has = [&](char letter) { return letters.find(letter) != std::string_view::npos; };
  return RegexFlags{has('s'), has('m'), has('i'), has('x'), has('q')};
}

icu::UnicodeSet RegexSyntax::characters_of(const RegexToken& token) const {
  if (token.kind == RegexToken::Kind::set) return sets[token.value];
  icu::UnicodeSet set(static_cast<UChar32>(token.value), static_cast<UChar32>(token.value));
  if (token.ignores_case) add_case_variants(set);
  return set;
}

RegexSyntax parse_regex(std::string_view pattern, RegexFlags flags) {
  if (pattern.size() > max_pattern_bytes) throw Error(ErrorKind::limit, "a regular expression is longer than 256 KiB");
  return RegexParser(pattern, flags).parse();
}

}  // namespace asterism::functions
