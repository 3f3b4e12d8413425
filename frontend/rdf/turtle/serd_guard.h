#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/rdf/turtle/turtle_lexer.h"
#include "frontend/rdf/turtle/turtle_scope.h"

namespace asterism {

/// Rewrites one statement so that serd 0.30 reads it rightly, and refuses what serd would wrongly accept.
///
/// Left alone, serd
/// - overflows the stack on deep nesting;
/// - accepts surrogates, malformed UTF-8 and `[ == … ]`;
/// - merges `_:b1` with `_:B1`, takes `<base>` or `_:graph` for keywords and `true:x` for a boolean. So a name or
///   IRI that starts with such a letter gets a mark in front, which unmarked() removes;
/// - misreads an escape after a quote in a long string, and stops at a zero byte. So all strings become short ones;
/// - loses the datatype in `1.`, and refuses a space before `@en` or `^^`. So the tokens are spaced anew.
class SerdGuard {
 public:
  /// Forgets the text so far.
  void clear();
  /// Adds the tokens of a piece of the input. Throws a SyntaxFault.
  void append(std::string_view source, const TurtleScope& scope);
  /// Adds text that is not from the input.
  void append_verbatim(std::string_view text) { text_ += text; }

  /// Holds no zero byte.
  const std::string& text() const { return text_; }
  /// The start, in the input, of the token at an offset in text(). There must be a token.
  const char* source_of(size_t offset) const;
  /// The first pair of escaped surrogates that was joined into a character, or null.
  const char* surrogate_pair() const { return surrogate_pair_; }

  static std::string_view unmarked(std::string_view name) { return name.starts_with(mark) ? name.substr(1) : name; }

 private:
  static constexpr char mark = 'Z';

  /// A token's offset in text(), and where it came from.
  struct Origin {
    size_t offset;
    const char* source;
  };

  void append_token(const TurtleToken& token, const TurtleScope& scope);
  void append_symbol(const TurtleToken& token);
  void append_iri(std::string_view iri);
  void append_string(std::string_view string);
  void append_quoted_text(std::string_view text);
  size_t append_escape(std::string_view text);
  void mark_if_needed(std::string_view name);

  std::string text_;
  std::vector<Origin> origins_;
  const char* surrogate_pair_ = nullptr;
  size_t depth_ = 0;
};

/// Names a token that is out of place, or says what is wrong with it.
std::string describe_unexpected(const TurtleToken& token, std::string_view expected);

}  // namespace asterism
