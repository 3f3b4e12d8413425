#pragma once

#include "optimizer/logical/query_vocabulary.h"

namespace asterism {

/// Adds a path to a conjunction as triple patterns, unions and closures.
void add_path(logical::Conjunction& conjunction, const Slot& subject, const algebra::Path& path, const Slot& object,
              const ActiveGraph& graph, QueryVocabulary& vocabulary);

/// The stored index and node set that cover exactly this scope, if any do.
std::optional<IndexedGraph> indexed_graph(const GraphScope& scope);

/// Whether no repetition in it lacks an upper bound.
bool has_bounded_length(const algebra::Path& path);

/// One edge that a path may take: a property or, if absent, nearly any.
struct PathLetter {
  std::optional<std::string> property;
  Direction direction = Direction::forward;

  auto operator<=>(const PathLetter&) const = default;
};

/// The distinct edges that the path, walked in that direction, takes anywhere or takes first.
std::set<PathLetter> all_letters(const algebra::Path& path, Direction direction);
std::set<PathLetter> first_letters(const algebra::Path& path, Direction direction);

inline Direction opposite(Direction direction) {
  return direction == Direction::forward ? Direction::backward : Direction::forward;
}

}  // namespace asterism
