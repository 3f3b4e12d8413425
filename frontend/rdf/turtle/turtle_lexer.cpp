#include "frontend/rdf/turtle/turtle_lexer.h"

#include "frontend/text/ascii.h"
#include "frontend/text/byte_search.h"
#include "frontend/text/utf8.h"

namespace asterism {
namespace {

constexpr bool starts_turtle_name(char c) { return ascii::is_letter(c) || static_cast<unsigned char>(c) >= 0x80; }
constexpr bool continues_turtle_name(char c) {
  return starts_turtle_name(c) || ascii::is_digit(c) || c == '_' || c == '-';
}

}  // namespace

TurtleToken TurtleLexer::next() {
  skip_space();
  const char* const start = at_;
  const Kind kind = at_ == end_ ? Kind::end : read_token();
  return {kind, {start, at_}};
}

void TurtleLexer::skip_space() {
  while (true) {
    skip_while(ascii::is_space);
    if (peek() == '#') {
      at_ = find_byte(at_, end_, [](auto c) { return (c == '\n') | (c == '\r'); });
    } else if (peek() == utf8::byte_order_mark[0] && std::string_view(at_, end_).starts_with(utf8::byte_order_mark)) {
      at_ += utf8::byte_order_mark.size();  // Where files were concatenated.
    } else {
      return;
    }
  }
}

TurtleLexer::Kind TurtleLexer::read_token() {
  const char first = *at_;
  if (first == '<') return read_iri();
  if (first == '"' || first == '\'') return read_string();
  if (first == ':' || starts_turtle_name(first)) return read_name();
  if (first == '@' && ascii::is_letter(peek(1))) return read_at_word();
  if (first == '_' && peek(1) == ':' && continues_turtle_name(peek(2)) && peek(2) != '-') {
    at_ += 2;
    read_dotted_name(false);
    return Kind::blank;
  }
  if (first == '^' && peek(1) == '^') {
    at_ += 2;
    return Kind::datatype_mark;
  }
  const int sign = first == '+' || first == '-' ? 1 : 0;
  if (ascii::is_digit(peek(sign)) || (peek(sign) == '.' && ascii::is_digit(peek(sign + 1)))) {
    at_ += sign;
    return read_number();
  }
  ++at_;
  return Kind::symbol;
}

TurtleLexer::Kind TurtleLexer::read_iri() {
  at_ = find_byte(at_, end_, [](auto c) { return (c == '>') | (c == '\n') | (c == '\r'); });
  if (peek() != '>') return Kind::unclosed;
  ++at_;
  return Kind::iri;
}

TurtleLexer::Kind TurtleLexer::read_string() {
  const char quote = *at_;
  const bool is_long = peek(1) == quote && peek(2) == quote;
  at_ += is_long ? 3 : 1;
  const auto is_special = [closer = static_cast<uint8_t>(quote)](auto c) {
    return (c == closer) | (c == '\\') | (c == '\n') | (c == '\r');
  };
  while ((at_ = find_byte(at_, end_, is_special)) != end_) {
    if (*at_ == quote && (!is_long || (peek(1) == quote && peek(2) == quote))) {
      at_ += is_long ? 3 : 1;
      return Kind::string;
    }
    if (!is_long && ascii::is_line_end(*at_)) break;
    at_ += *at_ == '\\' && (peek(1) == quote || peek(1) == '\\') ? 2 : 1;
  }
  return Kind::unclosed;
}

TurtleLexer::Kind TurtleLexer::read_name() {
  read_dotted_name(false);
  if (peek() != ':') return Kind::word;
  ++at_;
  if (peek() != '-' && peek() != '.') read_dotted_name(true);
  return Kind::prefixed_name;
}

void TurtleLexer::read_dotted_name(bool is_local_name) {
  const char* name_end = at_;
  while (at_ != end_) {
    const char c = *at_;
    if (continues_turtle_name(c) || (is_local_name && (c == ':' || c == '%'))) {
      name_end = ++at_;
    } else if (is_local_name && c == '\\' && peek(1) > ' ') {
      name_end = at_ += 2;
    } else if (c == '.') {
      ++at_;
    } else {
      break;
    }
  }
  at_ = name_end;
}

bool TurtleLexer::has_exponent(ptrdiff_t ahead) const {
  const int sign = peek(ahead + 1) == '+' || peek(ahead + 1) == '-' ? 1 : 0;
  return ascii::to_lower(peek(ahead)) == 'e' && ascii::is_digit(peek(ahead + 1 + sign));
}

TurtleLexer::Kind TurtleLexer::read_number() {
  skip_while(ascii::is_digit);
  if (peek() == '.' && (ascii::is_digit(peek(1)) || has_exponent(1))) {
    ++at_;
    skip_while(ascii::is_digit);
  }
  if (has_exponent(0)) {
    at_ += 2;
    skip_while(ascii::is_digit);
  }
  return Kind::number;
}

TurtleLexer::Kind TurtleLexer::read_at_word() {
  ++at_;
  skip_while(ascii::is_letter);
  while (peek() == '-' && ascii::is_letter_or_digit(peek(1))) {
    ++at_;
    skip_while(ascii::is_letter_or_digit);
  }
  return Kind::at_word;
}

}  // namespace asterism
