#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>

#include "frontend/text/ascii.h"

namespace asterism::sparql {

enum class TokenKind : uint8_t {
  end,
  iri,
  prefixed_name,
  blank_label,
  variable,
  string,
  language,
  integer,  ///< Numbers include their sign.
  decimal,
  floating,
  word,    ///< A keyword, if it is anything.
  symbol,  ///< Punctuation or an operator. The grammar's NIL and ANON are two symbols each.
};

struct Token {
  TokenKind kind = TokenKind::end;
  std::string_view text;  ///< As written, within the query's text.

  const char* place() const { return text.data(); }
  bool is_number() const { return kind >= TokenKind::integer && kind <= TokenKind::floating; }
  bool is_signed_number() const { return is_number() && (text[0] == '+' || text[0] == '-'); }
  bool is_iri() const { return kind == TokenKind::iri || kind == TokenKind::prefixed_name; }
};

inline bool same_keyword(std::string_view left, std::string_view right) {
  return std::ranges::equal(left, right, {}, ascii::to_lower, ascii::to_lower);
}

}  // namespace asterism::sparql
