#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "frontend/sparql/tokens/lexer.h"

namespace asterism::sparql {

/// A query's tokens, with one of lookahead. It enforces the limits on tokens and on nesting; as the grammar recurses
/// only inside brackets, that bounds the parser's stack.
class TokenStream {
 public:
  explicit TokenStream(const QueryText& source) : source_(source), lexer_(source), current_(lexer_.next()) {}

  const Token& current() const { return current_; }
  const char* place() const { return current_.place(); }
  /// The end of the token before the current one.
  const char* taken_end() const { return taken_end_; }

  bool at(TokenKind kind) const { return current_.kind == kind; }
  /// Whether the current token is this symbol or keyword.
  bool at(std::string_view text) const {
    return at(TokenKind::word) ? same_keyword(current_.text, text) : at_exactly(text);
  }
  bool at_exactly(std::string_view text) const { return current_.text == text; }

  /// Returns the current token and moves past it.
  Token take();
  Token take(TokenKind kind, std::string_view description);
  bool accept(std::string_view text) {
    if (!at(text)) return false;
    take();
    return true;
  }
  void expect(std::string_view text);

  /// Throws "expected `description`, found ...".
  [[noreturn]] void fail_expected(std::string_view description) const;

 private:
  const QueryText& source_;
  Lexer lexer_;
  Token current_;
  const char* taken_end_ = nullptr;
  size_t count_ = 0;
  uint32_t nesting_ = 0;
};

}  // namespace asterism::sparql
