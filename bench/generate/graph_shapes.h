#pragma once

#include <cstdint>

#include "bench/generate/triple_writer.h"

// Graphs over <http://example.org/p>, in which <http://example.org/start> reaches every other vertex.
namespace asterism::generate {

void write_chain(uint64_t edges, TripleWriter& out);
void write_cycle(uint64_t vertices, TripleWriter& out);
/// `side` times `side` vertices, each with an edge to the right and one down.
void write_grid(uint64_t side, TripleWriter& out);
/// About 3.4 edges a vertex, with degrees under a power law. Most vertices are in one strongly connected component.
void write_power_law(uint64_t vertices, uint64_t seed, TripleWriter& out);

/// Communities of 10,000 vertices. Each vertex cites three earlier ones of its community, skewed to the oldest, and one
/// in five also cites the core, which is the first 2,000 vertices.
void write_citations(uint64_t vertices, uint64_t seed, TripleWriter& out);

}  // namespace asterism::generate
