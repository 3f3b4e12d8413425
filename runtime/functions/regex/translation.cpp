#include "runtime/functions/regex/translation.h"

#include <algorithm>
#include <iterator>
#include <vector>

#include <fmt/core.h>

#include "frontend/error.h"
#include "frontend/text/ascii.h"
#include "runtime/functions/regex/character_sets.h"

namespace asterism::functions {
namespace {

constexpr size_t max_translated_bytes = size_t{8} << 20;
constexpr uint32_t most_repetitions_in_re2 = 1000;

// RE2 turns a class of one letter's two cases into a letter that ignores case. It then loses a case when it merges that
// letter with another alternative, so `a|[aA]` and `a|(?:a|A)` fail on `A`. A surrogate, which no text has, keeps each
// class, and each group that could become one, from being such a pair. For the same reason RE2 never gets the flag i.
constexpr std::string_view surrogate = R"(\x{d800})";

bool is_word_test(const RegexToken& token) {
  return token.kind == RegexToken::Kind::word_boundary || token.kind == RegexToken::Kind::no_word_boundary;
}

class RegexWriter {
 public:
  RegexWriter(const RegexSyntax& syntax, Dialect dialect, Alphabet alphabet)
      : syntax_(syntax), is_re2_(dialect == Dialect::re2), alphabet_(alphabet) {}

  std::string write() && {
    callout();
    for (const RegexToken& token : syntax_.tokens) {
      write(token);
      if (out_.size() > max_translated_bytes)
        throw Error(ErrorKind::limit, "a regular expression has too many large character classes");
    }
    if (std::ranges::any_of(syntax_.tokens, is_word_test)) define_word_boundary();
    return std::move(out_);
  }

 private:
  using Kind = RegexToken::Kind;

  struct OpenGroup {
    bool captures = false;
    bool has_alternatives = false;
  };

  void callout() { out_ += is_re2_ ? "" : "(?C)"; }

  void write(const RegexToken& token) {
    if (token.opens_group()) open_.push_back({token.kind == Kind::capture});
    switch (token.kind) {
      case Kind::character:
        return token.ignores_case ? write_class(syntax_.characters_of(token)) : write_character(token.value);
      case Kind::set: return write_set(syntax_.sets[token.value]);
      case Kind::back_reference:
        out_ += fmt::format("(?{}:\\g{{{}}})", token.ignores_case ? "i" : "", token.value);
        break;
      // PCRE2 repeats an anchor only in a group.
      case Kind::text_start: out_ += is_re2_ ? "^" : R"((?:\A))"; break;
      case Kind::text_end: out_ += is_re2_ ? "$" : R"((?:\z))"; break;
      case Kind::text_end_or_last_newline: out_ += R"((?=\n?\z))"; break;
      case Kind::line_start: out_ += is_re2_ ? "(?m:^)" : R"((?<![^\n]))"; break;
      case Kind::line_end: out_ += is_re2_ ? "(?m:$)" : R"((?![^\n]))"; break;
      case Kind::word_boundary: out_ += fmt::format("(?{})", syntax_.group_count + 1); break;
      case Kind::no_word_boundary: out_ += fmt::format("(?!(?{}))", syntax_.group_count + 1); break;
      case Kind::capture: out_ += '('; break;
      case Kind::group: out_ += "(?:"; break;
      case Kind::atomic_group: out_ += "(?>"; break;
      case Kind::ahead: out_ += "(?="; break;
      case Kind::not_ahead: out_ += "(?!"; break;
      case Kind::behind: out_ += "(?<="; break;
      case Kind::not_behind: out_ += "(?<!"; break;
      case Kind::close:
        if (is_re2_ && open_.back().has_alternatives && !open_.back().captures) out_.append("|").append(surrogate);
        open_.pop_back();
        out_ += ')';
        break;
      case Kind::alternative:
        if (!open_.empty()) open_.back().has_alternatives = true;
        out_ += '|';
        return callout();
      case Kind::greedy:
      case Kind::lazy:
      case Kind::possessive: return write_repetition(token);
    }
  }

  void write_repetition(const RegexToken& token) {
    const bool has_most = token.most != RegexToken::unbounded;
    if (!has_most && token.least <= 1) {
      out_ += token.least == 0 ? '*' : '+';
    } else {
      out_ += fmt::format("{{{},{}}}", token.least, has_most ? std::to_string(token.most) : "");
    }
    out_ += token.kind == Kind::lazy ? "?" : token.kind == Kind::possessive ? "+" : "";
    callout();
  }

  /// The libraries' own `\b` has other word characters. This one is a group after the pattern's own,
  /// which each use calls, as its classes are large.
  void define_word_boundary() {
    const auto look = [&](std::string_view opening) {
      out_ += opening;
      write_set(word_set());
      out_ += ')';
    };
    out_ += "(?(DEFINE)(";
    look("(?<=");
    look("(?!");
    out_ += '|';
    look("(?<!");
    look("(?=");
    out_ += "))";
  }

  void write_character(uint32_t character) {
    if (character < 128 && ascii::is_letter_or_digit(static_cast<char>(character))) {
      out_ += static_cast<char>(character);
    } else {
      fmt::format_to(std::back_inserter(out_), "\\x{{{:x}}}", character);
    }
  }

  void write_set(icu::UnicodeSet set) { write_class(alphabet_ == Alphabet::ascii ? set.retain(0, 127) : set); }

  void write_class(icu::UnicodeSet set) {
    // The characters that Unicode has not assigned lie in hundreds of ranges, which are in no category that is written.
    constexpr UChar32 unassigned = 0x378;
    const bool is_negated = !is_re2_ && set.contains(unassigned) != 0;
    if (is_negated) set.complement();
    if (!is_re2_) set.remove(0xD800, 0xDFFF);
    if (set.isEmpty() != 0) {
      out_ += is_negated ? R"([\x{0}-\x{10ffff}])" : R"([^\x{0}-\x{10ffff}])";
      return;
    }
    out_ += is_negated ? "[^" : "[";
    if (is_re2_ && set.size() == 2) out_ += surrogate;
    if (!is_re2_) out_ += take_pcre2_categories(set);
    for (int32_t range = 0; range < set.getRangeCount(); ++range) {
      write_character(set.getRangeStart(range));
      if (set.getRangeEnd(range) == set.getRangeStart(range)) continue;
      out_ += '-';
      write_character(set.getRangeEnd(range));
    }
    out_ += ']';
  }

  const RegexSyntax& syntax_;
  const bool is_re2_;
  const Alphabet alphabet_;
  std::vector<OpenGroup> open_;
  std::string out_;
};

}  // namespace

bool needs_backtracking(const RegexSyntax& syntax) {
  using enum RegexToken::Kind;
  return std::ranges::any_of(syntax.tokens, [](const RegexToken& token) {
    const uint32_t count = token.most != RegexToken::unbounded ? token.most : token.least;
    return token.looks_around() || is_word_test(token) || token.kind == back_reference || token.kind == atomic_group ||
           token.kind == possessive || token.kind == text_end_or_last_newline || count > most_repetitions_in_re2;
  });
}

bool depends_on_alphabet(const RegexSyntax& syntax) {
  const auto is_wider = [](const icu::UnicodeSet& set) {
    return set.containsSome(128, icu::UnicodeSet::MAX_VALUE) != 0;
  };
  return std::ranges::any_of(syntax.sets, is_wider) || std::ranges::any_of(syntax.tokens, is_word_test);
}

std::string translate_regex(const RegexSyntax& syntax, Dialect dialect, Alphabet alphabet) {
  return RegexWriter(syntax, dialect, alphabet).write();
}

}  // namespace asterism::functions
