#include "frontend/sparql/tokens/lexer.h"

#include <fmt/core.h>

#include <utility>

#include "frontend/sparql/tokens/keywords.h"
#include "frontend/text/ascii.h"
#include "frontend/text/byte_search.h"
#include "frontend/text/utf8.h"

namespace asterism::sparql {
namespace {

constexpr bool within(char32_t c, char32_t first, char32_t last) { return c >= first && c <= last; }

/// PN_CHARS_BASE.
constexpr auto starts_prefix = [](char32_t c) {
  if (c < 0x80) return ascii::is_letter(static_cast<char>(c));
  return (within(c, 0xC0, 0x2FF) && c != 0xD7 && c != 0xF7) || (within(c, 0x370, 0x1FFF) && c != 0x37E) ||
         within(c, 0x200C, 0x200D) || within(c, 0x2070, 0x218F) || within(c, 0x2C00, 0x2FEF) ||
         within(c, 0x3001, 0xD7FF) || within(c, 0xF900, 0xFDCF) || within(c, 0xFDF0, 0xFFFD) ||
         within(c, 0x10000, 0xEFFFF);
};
/// PN_CHARS_U or a digit.
constexpr auto starts_name = [](char32_t c) { return starts_prefix(c) || c == '_' || within(c, '0', '9'); };
constexpr auto continues_variable = [](char32_t c) {
  return starts_name(c) || c == 0xB7 || within(c, 0x300, 0x36F) || within(c, 0x203F, 0x2040);
};
/// PN_CHARS.
constexpr auto continues_name = [](char32_t c) { return continues_variable(c) || c == '-'; };

constexpr bool is_one_of(char c, std::string_view set) { return set.find(c) != std::string_view::npos; }

}  // namespace

Token Lexer::next() {
  const char* const previous_end = at_;
  skip_space();
  if (at_ == end_) return {TokenKind::end, {previous_end, previous_end}};
  switch (*at_) {
    case '<': return iri_or_less();
    case '"':
    case '\'': return string();
    case '@': return language();
    case '?':
    case '$': return variable_or_symbol();
    case '_': return blank_label();
    case '+':
    case '-':
    case '.': return number_or_symbol();
    case ':': return name();
    default:
      if (ascii::is_digit(*at_)) return number_or_symbol();
      return past_character(at_, starts_prefix) != at_ ? name() : symbol();
  }
}

Token Lexer::take(TokenKind kind, const char* end) {
  const char* const start = std::exchange(at_, end);
  return {kind, {start, end}};
}

void Lexer::skip_space() {
  while (at_ != end_) {
    if (*at_ == '#') {
      while (at_ != end_ && !ascii::is_line_end(*at_)) ++at_;
    } else if (ascii::is_space(*at_)) {
      ++at_;
    } else {
      return;
    }
  }
}

Token Lexer::iri_or_less() {
  const char* at = at_;
  do {
    at = find_byte(at + 1, end_, is_forbidden_in_iri);
  } while (peek(at) == '\\' && ascii::to_lower(peek(at + 1)) == 'u');
  return peek(at) == '>' ? take(TokenKind::iri, at + 1) : symbol();
}

Token Lexer::string() {
  const char quote = *at_;
  const auto at_three_quotes = [&](const char* at) { return peek(at + 1) == quote && peek(at + 2) == quote; };
  const bool is_long = at_three_quotes(at_);
  const int quotes = is_long ? 3 : 1;
  for (const char* at = at_ + quotes; at < end_; ++at) {
    if (*at == quote && (!is_long || at_three_quotes(at))) return take(TokenKind::string, at + quotes);
    if (!is_long && ascii::is_line_end(*at)) {
      source_.fail(at_, "this string is not closed on its line; a string of several lines needs three quotes");
    }
    if (*at == '\\' && at + 1 < end_) ++at;
  }
  source_.fail(at_, "this string is never closed");
}

Token Lexer::language() {
  const char* at = at_ + 1;
  while (ascii::is_letter(peek(at))) ++at;
  if (at == at_ + 1) source_.fail(at_, "expected a language tag after '@'");
  while (peek(at) == '-' && ascii::is_letter_or_digit(peek(at + 1))) {
    ++at;
    while (ascii::is_letter_or_digit(peek(at))) ++at;
  }
  return take(TokenKind::language, at);
}

Token Lexer::number_or_symbol() {
  const char* const start = at_ + (*at_ == '+' || *at_ == '-' ? 1 : 0);
  const char* const whole_end = past_digits(start);
  const char* const fraction_end = peek(whole_end) == '.' ? past_digits(whole_end + 1) : whole_end;
  const bool has_fraction = fraction_end - whole_end > 1;
  if (whole_end == start && !has_fraction) return symbol();
  if (const char* end = past_exponent(fraction_end); end != fraction_end) return take(TokenKind::floating, end);
  return has_fraction ? take(TokenKind::decimal, fraction_end) : take(TokenKind::integer, whole_end);
}

Token Lexer::variable_or_symbol() {
  const char* at = at_ + 1;
  const char* next = past_character(at, starts_name);
  if (next == at) return symbol();
  while (next != at) next = past_character(at = next, continues_variable);
  return take(TokenKind::variable, at);
}

Token Lexer::blank_label() {
  if (peek(at_ + 1) != ':') return symbol();
  if (past_character(at_ + 2, starts_name) == at_ + 2) source_.fail(at_, "expected a blank node's label after '_:'");
  return take(TokenKind::blank_label, past_dotted_name(at_ + 2));
}

Token Lexer::name() {
  if (at_ >= no_prefix_before_) {
    const char* const prefix_end = past_dotted_name(at_);
    if (peek(prefix_end) == ':') return take(TokenKind::prefixed_name, past_local_name(prefix_end + 1));
    no_prefix_before_ = prefix_end;
  }
  return word();
}

Token Lexer::word() {
  const char* end = at_;
  if (at_ >= only_keywords_before_) {
    while (ascii::is_letter(peek(end)) || peek(end) == '_') ++end;
    if (end == at_) return symbol();
    // A misspelt word stays whole for the error message, even if it begins with a keyword.
    for (const char* at = at_; at < end;) {
      const size_t size = leading_keyword({at, end_});
      if (size == 0) return take(TokenKind::word, end);
      if (at == at_ && at + size >= end) return take(TokenKind::word, at + size);
      at += size;
    }
    only_keywords_before_ = end;
  }
  return take(TokenKind::word, at_ + leading_keyword({at_, end_}));
}

Token Lexer::symbol() {
  const char first = *at_;
  const char second = peek(at_ + 1);
  if ((second == '=' && is_one_of(first, "!<>")) || (second == first && is_one_of(first, "&|^"))) {
    return take(TokenKind::symbol, at_ + 2);
  }
  if (is_one_of(first, "{}().;,[]*/+-=!<>|^?")) return take(TokenKind::symbol, at_ + 1);
  if (first == '\\' && ascii::to_lower(second) == 'u') {
    source_.fail(at_, "\\u and \\U escapes are supported only in strings and in IRIs between angle brackets");
  }
  if (first > ' ' && first < '\x7F') source_.fail(at_, fmt::format("unexpected character '{}'", first));
  std::string_view rest(at_, end_);
  source_.fail(at_, fmt::format("unexpected character U+{:04X}", uint32_t{utf8::take(rest).value_or(0)}));
}

template <class IsMember>
const char* Lexer::past_character(const char* at, IsMember is_member) const {
  const auto first = static_cast<unsigned char>(peek(at));
  if (first < 0x80) return is_member(first) ? at + 1 : at;
  std::string_view rest(at, end_);
  return is_member(utf8::take(rest).value_or(0)) ? rest.data() : at;
}

const char* Lexer::past_digits(const char* at) const {
  while (ascii::is_digit(peek(at))) ++at;
  return at;
}

const char* Lexer::past_exponent(const char* at) const {
  if (ascii::to_lower(peek(at)) != 'e') return at;
  const char* const digits = at + (is_one_of(peek(at + 1), "+-") ? 2 : 1);
  return ascii::is_digit(peek(digits)) ? past_digits(digits) : at;
}

const char* Lexer::past_dotted_name(const char* at) const {
  while (true) {
    const char* start = at;
    while (peek(start) == '.') ++start;
    const char* const next = past_character(start, continues_name);
    if (next == start) return at;
    at = next;
  }
}

const char* Lexer::past_local_name(const char* at) const {
  if (!is_one_of(peek(at), ":%\\") && past_character(at, starts_name) == at) return at;
  while (true) {
    const char* start = at;
    while (peek(start) == '.') ++start;
    const char* const next = past_local_character(start);
    if (next == start) return at;
    at = next;
  }
}

const char* Lexer::past_local_character(const char* at) const {
  switch (peek(at)) {
    case ':': return at + 1;
    case '%': return ascii::hex_value(peek(at + 1)) >= 0 && ascii::hex_value(peek(at + 2)) >= 0 ? at + 3 : at;
    case '\\': return is_one_of(peek(at + 1), "_~.-!$&'()*+,;=/?#@%") ? at + 2 : at;
    default: return past_character(at, continues_name);
  }
}

}  // namespace asterism::sparql
