#pragma once

#include "optimizer/logical/query_vocabulary.h"
#include "optimizer/logical/rdfs_schema.h"

namespace asterism {

/// A path between two ends.
struct PathPattern {
  Slot subject;
  const algebra::Path& path;
  Slot object;
  const ActiveGraph& graph;
};

/// Adds it to a conjunction as triple patterns, unions and closures. With a schema, it walks entailed triples too.
void add_path(logical::Conjunction& conjunction, const PathPattern& pattern, const RdfsSchema* schema,
              QueryVocabulary& vocabulary);

/// The closure of a path that is a repetition, without an index.
Closure closure_of(const PathPattern& pattern, QueryVocabulary& vocabulary);

/// For a reflexive closure: adds the filter that takes out the pairs over no edge which the standard forbids.
void add_empty_path_guard(logical::Conjunction& conjunction, const PathPattern& pattern, QueryVocabulary& vocabulary);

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
