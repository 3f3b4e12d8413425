#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "frontend/sparql/algebra.h"
#include "index/ids.h"

namespace asterism {

class Dictionary;

/// A step over one edge.
struct PathTransition {
  uint32_t from = 0;
  uint32_t to = 0;
  Direction direction = Direction::forward;
  bool negated = false;            ///< Whether `properties` are those that the edge must not have.
  std::vector<TermId> properties;  ///< Ascending. Those that the store lacks are left out.
};

/// A nondeterministic automaton for a path's sequences of edges. State 0 is the start.
struct PathAutomaton {
  std::vector<uint8_t> accepting;  ///< One for each state.
  std::vector<PathTransition> transitions;
};

/// Backward gives the automaton of the inverse path. Throws a limit error for a path that unrolls too far.
PathAutomaton compile_path(const algebra::Path& path, Direction direction, const Dictionary& dictionary);

/// Gives a property's id, or nothing if no edge has that property.
using PropertyIds = std::function<std::optional<TermId>(const std::string& iri)>;
PathAutomaton compile_path(const algebra::Path& path, Direction direction, const PropertyIds& ids);

}  // namespace asterism
