#include "runtime/functions/regex/pattern_reader.h"

#include <unicode/utf16.h>

#include <vector>

#include <fmt/core.h>

#include "frontend/error.h"
#include "frontend/text/ascii.h"
#include "runtime/functions/regex/character_sets.h"

namespace asterism::functions {
namespace {

bool is_ascii_letter_or_digit(UChar32 c) { return c > 0 && c < 128 && ascii::is_letter_or_digit(static_cast<char>(c)); }

}  // namespace

PatternReader::PatternReader(std::string_view pattern, RegexFlags first_flags)
    : flags(first_flags), text_(icu::UnicodeString::fromUTF8({pattern.data(), static_cast<int32_t>(pattern.size())})) {}

void PatternReader::skip_ignored() {
  for (bool in_comment = false; position_ < text_.length(); ++position_) {
    const char16_t c = text_[position_];
    in_comment = in_comment ? c != '\n' : flags.has_comments && c == '#';
    if (!in_comment && !is_one_of(c, " \t\n\r")) return;
  }
}

UChar32 PatternReader::peek() {
  if (flags.ignore_space && !flags.quoted && !in_class_) skip_ignored();
  return position_ < text_.length() ? text_.char32At(position_) : end;
}

UChar32 PatternReader::next() {
  const UChar32 c = peek();
  require(c != end, in_class_ ? "a [ is not closed" : "it ends too early");
  position_ = text_.moveIndex32(position_, 1);
  return c;
}

UChar32 PatternReader::after_backslash() {
  const RegexFlags before = flags;
  if (flags.has_comments) flags.ignore_space = false;
  const UChar32 c = next();
  flags = before;
  return c;
}

UChar32 PatternReader::hexadecimal(size_t digits) {
  int64_t code = 0;
  for (size_t i = 0; i < digits; ++i) {
    const UChar32 c = next();
    const int digit = is_ascii_letter_or_digit(c) ? ascii::hex_value(static_cast<char>(c)) : -1;
    require(digit >= 0, "an escape lacks hexadecimal digits");
    code = code * 16 + std::max(digit, 0);
  }
  return static_cast<UChar32>(std::min<int64_t>(code, icu::UnicodeSet::MAX_VALUE + 1));
}

UChar32 PatternReader::code_point_escape(UChar32 letter) {
  UChar32 code = 0;
  if (accept('{')) {
    do code = std::min(code * 16 + hexadecimal(1), icu::UnicodeSet::MAX_VALUE + 1);
    while (is_valid() && !accept('}'));
  } else {
    code = hexadecimal(letter == 'x' ? 2 : letter == 'u' ? 4 : 8);
  }
  // Java and JavaScript write a character above U+FFFF as two escapes.
  if (const int32_t before = position_; U16_IS_LEAD(code) && accept('\\')) {
    const UChar32 trail = accept('u') ? hexadecimal(4) : 0;
    if (U16_IS_TRAIL(trail)) return U16_GET_SUPPLEMENTARY(code, trail);
    position_ = before;
  }
  require(code <= icu::UnicodeSet::MAX_VALUE, "an escape is beyond Unicode");
  return std::min<UChar32>(code, icu::UnicodeSet::MAX_VALUE);
}

std::optional<UChar32> PatternReader::character_escape(UChar32 letter) {
  if (!is_ascii_letter_or_digit(letter)) return letter;
  if (is_one_of(letter, "uUx")) return code_point_escape(letter);
  const size_t control = std::string_view("nrtf").find(static_cast<char>(letter));
  return control != std::string_view::npos ? std::optional<UChar32>("\n\r\t\f"[control]) : std::nullopt;
}

icu::UnicodeSet PatternReader::set_escape(UChar32 letter) {
  const bool capital = letter >= 'A' && letter <= 'Z';
  const UChar32 lower = capital ? letter - 'A' + 'a' : letter;
  const icu::UnicodeSet* known = lower == 'p' ? property() : escape_set(lower);
  if (known == nullptr) require(false, fmt::format("\\{} is no escape here", static_cast<char>(letter)));
  icu::UnicodeSet set = known != nullptr ? *known : icu::UnicodeSet();
  if (capital) set.complement();
  return set;
}

std::string PatternReader::name_before(char closing, std::string_view others) {
  std::string name;
  while (is_valid() && !accept(closing)) {
    const UChar32 c = next();
    require(is_one_of(c, others) || is_ascii_letter_or_digit(c), "a name is ill-formed");
    name += static_cast<char>(c);
  }
  require(!name.empty(), "a name is empty");
  return name;
}

const icu::UnicodeSet* PatternReader::property() {
  require(accept('{'), "\\p lacks its {");
  const std::string name = name_before('}', "-");
  const auto [entry, added] = properties_.try_emplace(name);
  if (added) entry->second = property_set(name);
  if (!entry->second) require(false, fmt::format("{} is no category and no block", name));
  return entry->second ? &*entry->second : nullptr;
}

icu::UnicodeString PatternReader::quotation() {
  const int32_t closing = text_.indexOf(u"\\E", position_);
  const icu::UnicodeString quoted(text_, position_, (closing < 0 ? text_.length() : closing) - position_);
  position_ = closing < 0 ? text_.length() : closing + 2;
  return quoted;
}

// Each group but the last ends in `-[`, which subtracts all that follows.
icu::UnicodeSet PatternReader::class_expression() {
  in_class_ = true;
  std::vector<icu::UnicodeSet> groups;
  do {
    if (groups.size() == max_regex_nesting)
      throw Error(ErrorKind::limit, fmt::format("a regular expression nests more than {} classes", max_regex_nesting));
    groups.push_back(character_group());
  } while (is_valid() && accept('-') && accept('['));
  for (size_t i = groups.size(); i-- > 0;) {
    require(accept(']'), "a [ is not closed");
    if (i > 0) groups[i - 1].removeAll(groups[i]);
  }
  in_class_ = false;
  return groups.front();
}

bool PatternReader::at_hyphen_before(std::string_view characters) {
  return peek() == '-' && is_one_of(text_[position_ + 1], characters);
}

icu::UnicodeSet PatternReader::character_group() {
  const bool negated = accept('^');
  // The flag i applies to characters and ranges, but not to escapes such as \p{Lu}.
  icu::UnicodeSet characters;
  icu::UnicodeSet escapes;
  do {
    const bool escaped = accept('\\');
    const UChar32 letter = next();
    if (const auto first = escaped ? character_escape(letter) : letter) {
      require(escaped || !is_one_of(letter, "[]"), "a class is empty, or has a [ without a backslash");
      UChar32 last = *first;
      if (!at_hyphen_before("[]") && accept('-')) last = accept('\\') ? character_escape(next()).value_or(end) : next();
      require(*first <= last, "a range in a class does not ascend");
      characters.add(*first, last);
    } else {
      escapes.addAll(set_escape(letter));
    }
  } while (is_valid() && peek() != ']' && !at_hyphen_before("["));
  if (flags.ignore_case) add_case_variants(characters);
  characters.addAll(escapes);
  if (negated) characters.complement();
  return characters;
}

}  // namespace asterism::functions
