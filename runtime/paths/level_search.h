#pragma once

#include <array>
#include <optional>

#include "runtime/paths/edge_reader.h"
#include "runtime/traversal/sparse_array.h"

namespace asterism::paths {

/// Stands for no vertex and for no link.
inline constexpr uint32_t none = UINT32_MAX;

inline uint64_t add_counts(uint64_t a, uint64_t b) { return __builtin_add_overflow(a, b, &a) ? PathRow::too_many : a; }
inline uint64_t multiply_counts(uint64_t a, uint64_t b) {
  return __builtin_mul_overflow(a, b, &a) ? PathRow::too_many : a;
}

/// A breadth-first search of the product of the data and an automaton, which grows by one level when it is asked to.
/// Forward it starts at a subject in the start state, and backward at an object in each accepting state.
///
/// Of two paths, the *first* is the one whose first differing edge has the lower letter, property and end. A forward
/// search finds its vertices in the order of their first shortest paths.
class LevelSearch {
 public:
  struct Vertex {
    Value node = unbound;
    uint32_t link = none;  ///< The first of those that lead one level nearer to the root.
    uint16_t state = 0;
    bool is_end = false;  ///< Whether the shortest paths between the root and the node include those to this vertex.
  };
  /// An edge of a shortest path.
  struct Link {
    PathDfa::Letter letter;
    Value property = unbound;
    uint32_t nearer = none;  ///< The vertex at its other end.
    uint32_t next = none;    ///< Another link of the same vertex.
  };

  /// The spec says what it remembers of the paths. The arguments outlive it.
  LevelSearch(const PathSearchSpec& spec, Direction direction, EdgeReader& edges, uint64_t id_limit,
              MemoryLease& memory, const StopSignal& stop);

  void start_at(Value graph, Value root);
  bool is_at(Value graph, Value root) const { return graph == graph_ && root == root_; }

  /// Returns false, and adds no level, if there is no further vertex.
  bool grow();
  bool is_exhausted() const { return is_exhausted_; }
  /// About how many rows the next `grow` reads.
  uint64_t work_of_growing();

  /// Level 0 has the roots, and this is the last.
  uint64_t depth() const { return level_starts_.size() - 2; }
  /// The vertices of a level are numbered from this to the start of the next.
  uint32_t level_start(uint64_t level) const { return level_starts_[level]; }
  uint64_t level_of(uint32_t vertex) const;
  uint32_t size() const { return level_starts_.back(); }

  const Vertex& vertex(uint32_t number) const { return vertices_[number]; }
  const Link& link(uint32_t number) const { return links_[number]; }
  /// Of the shortest paths between the roots and the vertex, as far as the spec asks for them.
  uint64_t path_count(uint32_t vertex) const { return memory_ == Memory::counts ? counts_[vertex] : 1; }
  /// The number that it has for a vertex of the search from the other end, or `none`. Only if both ends are given.
  uint32_t find(const Vertex& other) const { return numbers_.get(key_of(other.node, other.state)) - 1; }

 private:
  /// What it keeps of the shortest paths to each vertex.
  enum class Memory : uint8_t { nothing, counts, first_link, all_links };
  struct Move {
    const EdgeReader::Step* step = nullptr;
    PathDfa::Letter letter;
    uint16_t to = 0;
    bool ends = false;
  };
  struct Arrival {
    uint32_t from;
    const Move& move;
    Value property;
    Value node;
  };

  traversal::Key key_of(Value node, uint64_t state) const { return {0, state * id_limit_ + node}; }
  template <class Arrive>
  void follow_last_level(const Arrive& arrive);
  /// The whole work of a level, where only distances are wanted.
  void add_unseen_vertices();
  void add_arrivals(size_t count);
  void add_vertex(const Arrival& arrival);
  void add_further_path(uint32_t vertex, const Arrival& arrival);
  void close_level();
  void keep_nearest_ends(std::span<Vertex> level);
  void forget();

  const PathSearchSpec& spec_;
  const Direction direction_;
  const EdgeReader& edges_;
  const uint64_t id_limit_;
  const StopSignal& stop_;
  const Memory memory_;
  /// Whether it has to find its vertices again. Otherwise a bit for each is enough.
  const bool numbers_vertices_;
  /// Whether one node may be an end in several states.
  const bool has_several_end_states_;
  std::vector<std::vector<Move>> moves_;

  Value graph_ = unbound;
  Value root_ = unbound;
  bool is_exhausted_ = false;
  std::optional<uint64_t> work_of_growing_;
  traversal::Vector<Vertex> vertices_;
  std::array<Vertex, 128> arrivals_;  ///< On their way into `vertices_`.
  traversal::Vector<uint32_t> level_starts_;
  traversal::Vector<Link> links_;
  traversal::Vector<uint64_t> counts_;
  traversal::SparseArray<uint32_t> numbers_;  ///< One more than each vertex's.
  traversal::SparseBits seen_;
  traversal::SparseBits ended_nodes_;
};

}  // namespace asterism::paths
