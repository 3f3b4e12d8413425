#include "runtime/functions/regex/translation.h"

#include <unicode/unistr.h>

#include <algorithm>
#include <map>
#include <vector>

#include <fmt/core.h>

#include "frontend/error.h"
#include "frontend/text/ascii.h"
#include "runtime/functions/regex/character_sets.h"

namespace asterism::functions {
namespace {

constexpr size_t max_pattern_bytes = size_t{256} << 10;
constexpr size_t max_translated_bytes = size_t{4} << 20;
constexpr size_t max_regex_nesting = 1000;
constexpr int max_regex_repetition = 1000;
constexpr UChar32 end_of_pattern = -1;

[[noreturn]] void refuse_in_regex(std::string_view what) {
  throw Error(ErrorKind::bad_input, fmt::format("{} are not supported in regular expressions", what));
}

bool is_one_of(UChar32 c, std::string_view characters) {
  return c > 0 && c < 128 && characters.find(static_cast<char>(c)) != std::string_view::npos;
}

/// The character that an escape such as `\n` or `\*` stands for.
std::optional<UChar32> single_character_escape(UChar32 letter) {
  if (is_one_of(letter, "nrt")) return letter == 'n' ? '\n' : letter == 'r' ? '\r' : '\t';
  if (is_one_of(letter, "\\|.?*+(){}-[]^$")) return letter;
  return std::nullopt;
}

/// One pass over a pattern, without recursion. It stops at the first fault.
class RegexTranslator {
 public:
  RegexTranslator(std::string_view pattern, RegexFlags flags, Alphabet alphabet)
      : text_(icu::UnicodeString::fromUTF8({pattern.data(), static_cast<int32_t>(pattern.size())})),
        flags_(flags),
        alphabet_(alphabet) {}

  std::optional<TranslatedRegex> translate() && {
    while (valid_ && peek() != end_of_pattern) {
      if (flags_.quoted) {
        write_literal(next());
      } else {
        token();
      }
      if (out_.pattern.size() > max_translated_bytes) {
        throw Error(ErrorKind::limit, "a regular expression has too many large character classes");
      }
    }
    if (!valid_ || depth_ != 0) return std::nullopt;
    out_.run = runs_.finish();
    return std::move(out_);
  }

 private:
  void require(bool holds) { valid_ = valid_ && holds; }

  UChar32 peek() {
    if (flags_.ignore_space && !flags_.quoted && !in_class_) {
      while (position_ < text_.length() && is_one_of(text_[position_], " \t\n\r")) ++position_;
    }
    return position_ < text_.length() ? text_.char32At(position_) : end_of_pattern;
  }

  UChar32 next() {
    const UChar32 c = peek();
    require(c != end_of_pattern);
    position_ = text_.moveIndex32(position_, 1);
    return c;
  }

  bool accept(UChar32 c) { return peek() == c && next() == c; }

  void token() {
    const UChar32 c = next();
    switch (c) {
      case '(': open_group(); break;
      case ')':
        require(depth_-- > 0);
        out_.pattern += ')';
        runs_.close_group();
        break;
      case '|':
        out_.pattern += '|';
        runs_.add_alternative();
        break;
      case '?':
      case '*':
      case '+':
      case '{': quantifier(c); break;
      case '.': write_dot(); break;
      case '^':
      case '$': write_anchor(static_cast<char>(c)); break;
      case '[': write_set(class_expression()); break;
      case '\\': escape(); break;
      default: require(c != ']' && c != '}'); write_literal(c);
    }
    after_atom_ = !is_one_of(c, "(|?*+{");
  }

  void open_group() {
    runs_.open_group();
    if (++depth_ > max_regex_nesting) {
      throw Error(ErrorKind::limit, fmt::format("a regular expression nests more than {} groups", max_regex_nesting));
    }
    if (!accept('?')) {
      ++out_.group_count;
      out_.pattern += '(';
      return;
    }
    const UChar32 kind = next();
    if (is_one_of(kind, "=!")) refuse_in_regex("look-ahead assertions");
    if (kind == '<' && is_one_of(peek(), "=!")) refuse_in_regex("look-behind assertions");
    if (is_one_of(kind, "<P")) refuse_in_regex("named groups");
    if (is_one_of(kind, "imsx")) refuse_in_regex("inline flags");
    require(kind == ':');
    out_.pattern += "(?:";
  }

  void quantifier(UChar32 first) {
    require(after_atom_);
    runs_.add_repetition();
    out_.pattern += static_cast<char>(first);
    if (first == '{') {
      const int least = repetition_count();
      if (accept(',')) {
        out_.pattern += ',';
        if (peek() != '}') require(repetition_count() >= least);
      }
      require(accept('}'));
      out_.pattern += '}';
    }
    if (accept('?')) out_.pattern += '?';
  }

  int repetition_count() {
    require(peek() >= '0' && peek() <= '9');
    int count = 0;
    while (peek() >= '0' && peek() <= '9') {
      count = count * 10 + (next() - '0');
      if (count > max_regex_repetition) refuse_in_regex(fmt::format("repetition counts over {}", max_regex_repetition));
    }
    out_.pattern += std::to_string(count);
    return count;
  }

  void escape() {
    const UChar32 letter = next();
    if (letter >= '1' && letter <= '9') refuse_in_regex("back-references");
    if (is_one_of(letter, "bB")) refuse_in_regex("word boundaries");
    if (const auto c = single_character_escape(letter)) return write_literal(*c);
    write_set(set_escape(letter));
  }

  /// A capital letter names the complement.
  icu::UnicodeSet set_escape(UChar32 letter) {
    const bool capital = letter >= 'A' && letter <= 'Z';
    const UChar32 lower = capital ? letter - 'A' + 'a' : letter;
    const icu::UnicodeSet* known = lower == 'p' ? property() : escape_set(lower);
    require(known != nullptr);
    icu::UnicodeSet set = known != nullptr ? *known : icu::UnicodeSet();
    if (capital) set.complement();
    return set;
  }

  const icu::UnicodeSet* property() {
    require(accept('{'));
    std::string name;
    while (valid_ && !accept('}')) {
      const UChar32 c = next();
      require(c == '-' || (c < 128 && ascii::is_letter_or_digit(static_cast<char>(c))));
      name += static_cast<char>(c);
    }
    const auto [entry, added] = properties_.try_emplace(name);
    if (added) entry->second = property_set(name);
    return entry->second ? &*entry->second : nullptr;
  }

  /// After its `[`. Each group but the last ends in `-[`, which subtracts all that follows.
  icu::UnicodeSet class_expression() {
    in_class_ = true;
    std::vector<icu::UnicodeSet> groups;
    do {
      if (groups.size() == max_regex_nesting) {
        throw Error(ErrorKind::limit,
                    fmt::format("a regular expression nests more than {} classes", max_regex_nesting));
      }
      groups.push_back(character_group());
    } while (valid_ && accept('-') && accept('['));
    for (size_t i = groups.size(); i-- > 0;) {
      require(accept(']'));
      if (i > 0) groups[i - 1].removeAll(groups[i]);
    }
    in_class_ = false;
    return groups.front();
  }

  /// Whether a hyphen comes next, and then one of the characters.
  bool at_hyphen_before(std::string_view characters) {
    return peek() == '-' && is_one_of(text_[position_ + 1], characters);
  }

  icu::UnicodeSet character_group() {
    const bool negated = accept('^');
    // The flag i applies to characters and ranges, but not to escapes such as \p{Lu}.
    icu::UnicodeSet characters;
    icu::UnicodeSet escapes;
    do {
      const bool escaped = accept('\\');
      const UChar32 letter = next();
      if (const auto first = escaped ? single_character_escape(letter) : letter) {
        require(escaped || !is_one_of(letter, "[]"));
        const UChar32 last = !at_hyphen_before("[]") && accept('-') ? range_end() : *first;
        require(*first <= last);
        characters.add(*first, last);
      } else {
        escapes.addAll(set_escape(letter));
      }
    } while (valid_ && peek() != ']' && !at_hyphen_before("["));
    if (flags_.ignore_case) add_case_variants(characters);
    characters.addAll(escapes);
    if (negated) characters.complement();
    return characters;
  }

  UChar32 range_end() { return accept('\\') ? single_character_escape(next()).value_or(end_of_pattern) : next(); }

  void write_dot() {
    out_.pattern += flags_.dot_matches_all ? "(?s:.)" : R"([^\n\r])";
    icu::UnicodeSet all(0, icu::UnicodeSet::MAX_VALUE);
    runs_.add_set(flags_.dot_matches_all ? all : all.remove('\n').remove('\r'));
  }

  void write_anchor(char anchor) {
    out_.pattern += flags_.multi_line ? fmt::format("(?m:{})", anchor) : std::string(1, anchor);
    if (flags_.multi_line) return runs_.interrupt();
    anchor == '^' ? runs_.add_text_start() : runs_.add_text_end();
  }

  void write_literal(UChar32 c) {
    runs_.add_character(c, flags_.ignore_case);
    if (flags_.ignore_case) out_.pattern += "(?i:";
    append_re2_character(out_.pattern, c);
    if (flags_.ignore_case) out_.pattern += ')';
  }

  void write_set(icu::UnicodeSet set) {
    runs_.add_set(set);
    if (alphabet_ == Alphabet::ascii && set.containsSome(128, icu::UnicodeSet::MAX_VALUE)) {
      set.retain(0, 127);
      out_.only_for_ascii = true;
    }
    append_re2_class(out_.pattern, set);
  }

  const icu::UnicodeString text_;
  RegexFlags flags_;
  Alphabet alphabet_;
  int32_t position_ = 0;
  size_t depth_ = 0;
  bool in_class_ = false;
  bool after_atom_ = false;
  bool valid_ = true;
  std::map<std::string, std::optional<icu::UnicodeSet>> properties_;
  RunFinder runs_;
  TranslatedRegex out_;
};

}  // namespace

std::optional<RegexFlags> parse_regex_flags(std::string_view letters) {
  if (letters.find_first_not_of("smixq") != std::string_view::npos) return std::nullopt;
  const auto has = [&](char letter) { return letters.find(letter) != std::string_view::npos; };
  return RegexFlags{has('s'), has('m'), has('i'), has('x'), has('q')};
}

std::optional<TranslatedRegex> translate_regex(std::string_view pattern, RegexFlags flags, Alphabet alphabet) {
  if (pattern.size() > max_pattern_bytes) throw Error(ErrorKind::limit, "a regular expression is longer than 256 KiB");
  return RegexTranslator(pattern, flags, alphabet).translate();
}

}  // namespace asterism::functions
