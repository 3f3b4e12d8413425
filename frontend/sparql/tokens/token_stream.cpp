#include "frontend/sparql/tokens/token_stream.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include <optional>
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

/// Names the extension of SPARQL to which a token that does not fit the grammar belongs, if it is a known one.
std::optional<std::string_view> foreign_syntax(const Token& token, std::string_view query) {
  const size_t place = token.place() - query.data();
  if (token.kind == TokenKind::symbol) {
    const bool is_annotation = token.text == "|" && query.substr(0, place).ends_with('{');
    if (is_annotation || query.substr(place).starts_with("<<") || query.substr(place).starts_with("{|"))
      return "RDF-star and SPARQL 1.2 triple terms (<< >> and {| |}) are not supported";
  }
  if (token.kind != TokenKind::word) return std::nullopt;
  const size_t next = query.find_first_not_of(" \t\r\n", place + token.text.size());
  const bool names_a_set = next != std::string_view::npos && (query[next] == '{' || query[next] == '%');
  if (names_a_set && (same_keyword(token.text, "WITH") || same_keyword(token.text, "INCLUDE")))
    return "named subqueries (WITH { ... } AS %name and INCLUDE) are not supported; write the subquery in place";
  if (same_keyword(token.text, "LATERAL")) return "LATERAL is not supported";
  if (same_keyword(token.text, "DEFINE")) return "Virtuoso's DEFINE is not supported";
  return std::nullopt;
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
  taken_end_ = place() + current_.text.size();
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
  if (const auto refusal = foreign_syntax(current_, source_.text())) source_.fail(place(), std::string(*refusal));
  source_.fail(place(),
               fmt::format("expected {}, found {}{}", description, describe_token(current_), likely_cause(current_)));
}

}  // namespace asterism::sparql
