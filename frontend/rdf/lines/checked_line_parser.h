#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "frontend/rdf/chunk_output.h"
#include "frontend/rdf/turtle/serd_parser.h"

namespace asterism {

/// The parts of a line of N-Triples or N-Quads, as they are written.
struct LineShape {
  std::string_view triple;
  std::optional<TurtleToken> graph;
  std::vector<TurtleToken> iris;
};

/// Nothing for a line without a statement. Throws a SyntaxFault if the tokens are not those of one statement.
std::optional<LineShape> read_line_shape(std::string_view line);

/// Parses any line of N-Triples or N-Quads with serd, or says what is wrong with it.
class CheckedLineParser {
 public:
  explicit CheckedLineParser(ChunkOutput& output)
      : output_(output), scope_{output.document().base}, serd_(output.document(), scope_, &output) {}

  /// Passes on the line's statement, if it has one, or throws a SyntaxFault.
  void parse(std::string_view line);

 private:
  bool is_relative(const TurtleToken& iri);

  ChunkOutput& output_;
  TurtleScope scope_;
  SerdParser serd_;
};

}  // namespace asterism
