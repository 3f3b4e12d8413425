#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "frontend/rdf/reader.h"
#include "frontend/sparql/algebra.h"
#include "tests/reference/answer.h"
#include "tests/reference/out_of_reach.h"

/// SPARQL 1.1, section 18, word for word and without regard to speed. It shares only the parser, the algebra and Term
/// with the engine.
namespace asterism::reference {

struct Quad {
  Term subject, predicate, object;
  std::optional<Term> graph;

  auto operator<=>(const Quad&) const = default;
};

std::vector<Quad> read_quads(const std::vector<RdfSource>& sources, const ReadOptions& options = {});

struct EvaluationOptions {
  bool union_default_graph = false;
  size_t max_work = SIZE_MAX;  ///< Roughly, the most solutions to make or compare.
  bool entails_rdfs = false;   ///< Whether each graph first gets all that follows from it.
};

/// Repeated quads count once, and a named graph exists only if it has a quad. Throws OutOfReach.
Answer evaluate(const Query& query, const std::vector<Quad>& quads, const EvaluationOptions& options = {});

}  // namespace asterism::reference
