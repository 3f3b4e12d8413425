#include "bench/generate/graph_shapes.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <string_view>

#include "bench/generate/random.h"

namespace asterism::generate {
namespace {

class VertexIri {
 public:
  std::string_view of(uint64_t vertex) {
    if (vertex == 0) return "http://example.org/start";
    constexpr std::string_view prefix = "http://example.org/v";
    char* const digits = std::ranges::copy(prefix, text_.data()).out;
    return {text_.data(), std::to_chars(digits, text_.data() + text_.size(), vertex).ptr};
  }

 private:
  std::array<char, 40> text_{};
};

void write_edge(uint64_t from, uint64_t to, TripleWriter& out) {
  out.link(VertexIri().of(from), "http://example.org/p", VertexIri().of(to));
}

/// Preferential attachment without remembering degrees: the expected degree of vertex i falls as 1 / sqrt(i), and so
/// does the density of a uniform number's square.
uint64_t popular_vertex(uint64_t limit, Random& random) {
  constexpr uint64_t scale = uint64_t{1} << 32;
  const uint64_t uniform = random.below(scale);
  return uniform * uniform / scale * limit / scale;
}

}  // namespace

void write_chain(uint64_t edges, TripleWriter& out) {
  for (uint64_t vertex = 0; vertex < edges; ++vertex) write_edge(vertex, vertex + 1, out);
}

void write_cycle(uint64_t vertices, TripleWriter& out) {
  for (uint64_t vertex = 0; vertex < vertices; ++vertex) write_edge(vertex, (vertex + 1) % vertices, out);
}

void write_grid(uint64_t side, TripleWriter& out) {
  for (uint64_t row = 0; row < side; ++row) {
    for (uint64_t column = 0; column < side; ++column) {
      const uint64_t vertex = row * side + column;
      if (column + 1 < side) write_edge(vertex, vertex + 1, out);
      if (row + 1 < side) write_edge(vertex, vertex + side, out);
    }
  }
}

void write_power_law(uint64_t vertices, uint64_t seed, TripleWriter& out) {
  Random random(seed);
  for (uint64_t vertex = 1; vertex < vertices; ++vertex) {
    write_edge(popular_vertex(vertex, random), vertex, out);
    // One vertex in five points to no earlier one, which leaves a fringe around the giant component.
    if (random.below(5) == 0) continue;
    std::array<uint64_t, 3> targets{};
    for (auto target = targets.begin(); target != targets.end(); ++target) {
      *target = popular_vertex(vertex, random);
      if (std::find(targets.begin(), target, *target) == target) write_edge(vertex, *target, out);
    }
  }
}

void write_citations(uint64_t vertices, uint64_t seed, TripleWriter& out) {
  constexpr uint64_t community_size = 10000;
  constexpr uint64_t core_size = 2000;
  Random random(seed);
  std::vector<uint64_t> cited;
  for (uint64_t vertex = 1; vertex < vertices; ++vertex) {
    const uint64_t earlier = vertex % community_size;
    cited.clear();
    while (cited.size() < std::min<uint64_t>(3, earlier)) {
      const uint64_t other = vertex - earlier + popular_vertex(earlier, random);
      if (std::ranges::find(cited, other) == cited.end()) cited.push_back(other);
    }
    if (vertex >= core_size && random.below(5) == 0) {
      const uint64_t other = random.below(core_size);
      if (std::ranges::find(cited, other) == cited.end()) cited.push_back(other);
    }
    for (const uint64_t other : cited) write_edge(vertex, other, out);
  }
}

}  // namespace asterism::generate
