#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "frontend/rdf/chunk_output.h"
#include "frontend/rdf/turtle/serd_parser.h"
#include "frontend/rdf/turtle/turtle_scope.h"

namespace asterism {

/// Some statements of a Turtle or TriG file, with all that is needed to parse them apart from the rest.
struct TurtleChunk {
  struct SetBase {
    std::string iri;
  };
  struct SetPrefix {
    std::string name, iri;
  };
  struct SetGraph {
    std::optional<Term> graph;
    const char* place;
  };
  using Step = std::variant<TriplesText, SetBase, SetPrefix, SetGraph>;

  TurtleScope scope;
  std::optional<Term> graph;
  std::vector<Step> steps;
  /// In a directive or at a brace after the steps. It cannot be skipped, as what follows would change its meaning.
  std::optional<SyntaxFault> fault;

  /// Can be called once.
  void parse(ChunkOutput& output);
};

}  // namespace asterism
