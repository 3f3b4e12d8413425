#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace asterism {

/// A token of Turtle, TriG, N-Triples or N-Quads, as it is written.
struct TurtleToken {
  enum class Kind : uint8_t {
    iri,
    prefixed_name,
    blank,
    string,
    number,
    word,     ///< A name without a colon: a keyword or a mistake.
    at_word,  ///< A language tag or a directive.
    datatype_mark,
    symbol,    ///< Any other single byte.
    unclosed,  ///< An IRI or a string up to the end of its line; a long string up to the end of the text.
    end,
  };

  Kind kind = Kind::end;
  std::string_view text;

  bool is(char symbol) const { return kind == Kind::symbol && text[0] == symbol; }
  const char* begin() const { return text.data(); }
  const char* end() const { return text.data() + text.size(); }
};

/// Finds where tokens start and end, in any text. What is inside them is left for serd to check and decode.
class TurtleLexer {
 public:
  explicit TurtleLexer(std::string_view text) : at_(text.data()), end_(text.data() + text.size()) {}

  TurtleToken next();

 private:
  using Kind = TurtleToken::Kind;

  /// The byte that many places ahead, or 0 past the end.
  char peek(ptrdiff_t ahead = 0) const { return end_ - at_ > ahead ? at_[ahead] : '\0'; }
  template <class Matches>
  void skip_while(Matches matches) {
    while (at_ != end_ && matches(*at_)) ++at_;
  }

  void skip_space();
  Kind read_token();
  Kind read_iri();
  Kind read_string();
  Kind read_name();
  void read_dotted_name(bool is_local_name);
  Kind read_number();
  bool has_exponent(ptrdiff_t ahead) const;
  Kind read_at_word();

  const char* at_;
  const char* end_;
};

}  // namespace asterism
