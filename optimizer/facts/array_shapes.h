#pragma once

#include <array>
#include <optional>

#include "index/store/store.h"

// What the arrays of all shards have in common. Code that knows it reads them with fewer instructions.
namespace asterism {

struct ArrayShape {
  uint8_t bits = 0;
  bool has_base = false;  ///< On some shard.
  bool has_slope = false;

  auto operator<=>(const ArrayShape&) const = default;
};

/// Absent where the shards differ, or one of them is on another machine.
using KnownShape = std::optional<ArrayShape>;

struct DirectoryShape {
  bool is_flat = false;  ///< Whether it has one level of ranks, so that finding a key needs no loop.
  KnownShape keys;

  auto operator<=>(const DirectoryShape&) const = default;
};

/// Of a Runs.
struct RunsShape {
  DirectoryShape directory;
  KnownShape offsets, order, properties;
  std::array<KnownShape, 3> columns;

  auto operator<=>(const RunsShape&) const = default;
};

/// Of the ReachView of a compound graph.
struct WalkShape {
  DirectoryShape directory;
  KnownShape components, flags, label_offsets, labels, member_offsets, members;

  auto operator<=>(const WalkShape&) const = default;
};

/// The property counts only for PSO and POS.
RunsShape shape_of_runs(const Store& store, Permutation permutation, TermId property, Copy copy);
WalkShape shape_of_walk(const Store& store, TermId property, IndexedGraph graph, Direction direction);

}  // namespace asterism
