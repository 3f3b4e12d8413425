#pragma once

#include <optional>
#include <vector>

#include "index/ids.h"

namespace asterism {

/// The graphs that a pattern is matched in.
struct GraphScope {
  /// Ascending, with `none` for the default graph. Absent means every graph of the store, which is how a store
  /// without named graphs is always read.
  std::optional<std::vector<TermId>> graphs;
  /// Whether each named graph among them is matched on its own. Otherwise their triples are merged into one set.
  bool separately = false;

  bool operator==(const GraphScope&) const = default;
};

}  // namespace asterism
