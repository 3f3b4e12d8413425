#pragma once

#include <optional>

#include "index/graph_scope.h"
#include "index/paths/path_dfa.h"
#include "runtime/values/value.h"

// What generated code and a search for shortest paths tell each other.
namespace asterism {

struct PathSearchSpec {
  /// The ends that each search is given.
  enum class Given : uint8_t { subject, object, both };
  /// What has a row of its own.
  enum class Rows : uint8_t { pairs, paths, edges };

  PathDfa automaton;
  GraphScope scope;
  bool in_replica = false;
  Given given{};
  Rows rows{};
  bool all = false;           ///< Whether a pair has all its shortest paths, or only the first.
  bool counts_edges = false;  ///< Whether a pair or a path counts once for each edge.
  bool has_ids = false;
  uint64_t max_length = UINT64_MAX;
};

/// Only the fields that the spec's kind of rows has are set.
struct PathRow {
  static constexpr uint64_t too_many = UINT64_MAX;

  Value found;  ///< The end that was not given.
  Value length;
  uint64_t times;  ///< How many equal rows it stands for, or `too_many`.
  Value id;
  Value index;
  Value start;
  Value property;
  Value end;
  Value inverse;
};

struct PathsView {
  const PathRow* rows = nullptr;  ///< Those of the last call of `next_paths`.
};

}  // namespace asterism
