#pragma once

#include "frontend/sparql/tokens/query_text.h"
#include "frontend/sparql/tokens/token.h"

namespace asterism::sparql {

/// Cuts a query into the terminals of SPARQL 1.1, section 19.8, each as long as it can be.
class Lexer {
 public:
  explicit Lexer(const QueryText& source)
      : source_(source), at_(source.text().data()), end_(at_ + source.text().size()), no_prefix_before_(at_) {}

  /// The token `end` stands right after the last other one.
  Token next();

 private:
  /// A zero past the end.
  char peek(const char* at) const { return at < end_ ? *at : '\0'; }
  Token take(TokenKind kind, const char* end);
  void skip_space();

  Token iri_or_less();
  Token string();
  Token language();
  Token number_or_symbol();
  Token variable_or_symbol();
  Token blank_label();
  Token name();
  Token word();
  Token symbol();

  /// These return the end of what starts at `at`, which is `at` if nothing does.
  template <class IsMember>
  const char* past_character(const char* at, IsMember is_member) const;
  const char* past_digits(const char* at) const;
  const char* past_exponent(const char* at) const;
  const char* past_dotted_name(const char* at) const;
  const char* past_local_name(const char* at) const;
  const char* past_local_character(const char* at) const;

  const QueryText& source_;
  const char* at_;
  const char* end_;
  const char* no_prefix_before_;  ///< Keeps a run of keywords without spaces from being searched again for a colon.
  const char* only_keywords_before_ = at_;  ///< The end of a run of letters that is known to be keywords throughout.
};

}  // namespace asterism::sparql
