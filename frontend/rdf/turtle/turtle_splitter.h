#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "frontend/rdf/splitter.h"
#include "frontend/rdf/turtle/serd_parser.h"
#include "frontend/rdf/turtle/turtle_chunk.h"
#include "frontend/rdf/turtle/turtle_lexer.h"

namespace asterism {

/// Cuts Turtle and TriG between statements, within a graph too. It follows the directives and braces itself, as each
/// chunk must know what holds at its start, and it tells the sink of the prefixes.
class TurtleSplitter : public Splitter {
 public:
  TurtleSplitter(const Document& document, StatementSink& sink)
      : document_(document), sink_(sink), scope_{document.base}, serd_(document, scope_) {}

  Cut cut(std::string_view text, bool is_last) override;
  size_t chunk_size() const override;

 private:
  /// The tokens up to a full stop, a brace or the end of a directive.
  struct Phrase {
    std::array<TurtleToken, 4> first;  ///< Those that there are, with the last.
    size_t size = 0;                   ///< Without the last.
    TurtleToken last;
    const char* before_last = nullptr;  ///< Where the token before the last ends.
    uint64_t blanks = 0;                ///< No fewer than its anonymous blank nodes.
  };

  static Phrase read_phrase(TurtleLexer& lexer);
  void follow(const Phrase& phrase, TurtleChunk& chunk);
  void follow_directive(const Phrase& phrase, TurtleChunk& chunk);
  void open_graph(const Phrase& phrase, TurtleChunk& chunk);
  void add_triples(const Phrase& phrase, const char* end, TurtleChunk& chunk);

  const Document& document_;
  StatementSink& sink_;
  TurtleScope scope_;
  SerdParser serd_;
  bool in_braces_ = false;
  std::optional<Term> graph_;
  uint64_t next_blank_ = 0;
};

}  // namespace asterism
