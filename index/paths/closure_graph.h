#pragma once

#include <optional>
#include <string>
#include <vector>

#include <bit>
#include <functional>
#include "index/paths/path_automaton.h"

namespace asterism {

class Store;

/// The graph in which a closure is plain reachability, as the rules that make its edges from triples.
///
/// Its vertices are the terms, in state 0, and the places inside the repeated path, in the other states. One term
/// reaches another exactly if one or more repetitions of the path lead there over at least one triple.
struct ClosureGraph {
  std::vector<PathTransition> transitions;
  /// Ascending, with `none` for the default graph. Absent means all.
  std::optional<std::vector<TermId>> graphs;

  /// Graphs with the same key have the same edges. Stores hold it.
  std::string key() const;
  /// Whether it has edges, and all of them are of listed properties that pass the test.
  bool has_only(const std::function<bool(TermId property)>& test) const;
};

/// The vertex of a term in state n is `id + n * stride`. The stride leaves room for the ids that updates add.
inline uint64_t vertex_stride(uint64_t id_limit) { return std::bit_ceil(id_limit); }

/// An index of the graph serves all snapshots of a store for which this is the same.
std::vector<uint64_t> versions_of_edges(const ClosureGraph& graph, const Store& store);

/// For the closure of that path, in all graphs.
ClosureGraph closure_graph_of(const algebra::Path& repeated, const Dictionary& dictionary);

}  // namespace asterism
