#include "frontend/sparql/tokens/token_stream.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "frontend/sparql/query_limits.h"
#include "frontend/text/utf8.h"

namespace asterism::sparql {
namespace {

std::string describe_token(const Token& token) {
  if (token.kind == TokenKind::end) return "the end of the query";
  if (token.kind == TokenKind::string) return "a string";
  size_t size = std::min<size_t>(token.text.size(), 60);
  while (size < token.text.size() && utf8::is_continuation(token.text[size])) --size;
  return fmt::format("'{}{}'", token.text.substr(0, size), size < token.text.size() ? "..." : "");
}

std::string_view likely_cause(const Token& token) {
  if (token.text == "<") return R"(; an IRI ends with '>' and holds no space and none of <"{}|^`\)";
  if (token.text == "@prefix" || token.text == "@base") return "; a query writes PREFIX and BASE without '@' and '.'";
  return "";
}

}  // namespace

Token TokenStream::take() {
  if (++count_ > query_limits::tokens) {
    source_.fail(place(), fmt::format("the query has more than the limit of {} tokens", query_limits::tokens),
                 ErrorKind::limit);
  }
  if (at(TokenKind::symbol)) {
    const char symbol = current_.text[0];
    if (symbol == ')' || symbol == ']' || symbol == '}') --nesting_;
    if ((symbol == '(' || symbol == '[' || symbol == '{') && ++nesting_ > query_limits::nesting) {
      source_.fail(place(), fmt::format("brackets are nested deeper than the limit of {}", query_limits::nesting),
                   ErrorKind::limit);
    }
  }
  return std::exchange(current_, lexer_.next());
}

Token TokenStream::take(TokenKind kind, std::string_view description) {
  if (!at(kind)) fail_expected(description);
  return take();
}

void TokenStream::expect(std::string_view text) {
  if (!accept(text)) fail_expected(ascii::is_letter(text[0]) ? std::string(text) : fmt::format("'{}'", text));
}

void TokenStream::fail_expected(std::string_view description) const {
  source_.fail(place(),
               fmt::format("expected {}, found {}{}", description, describe_token(current_), likely_cause(current_)));
}

}  // namespace asterism::sparql
