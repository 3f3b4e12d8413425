#pragma once

#include <string>
#include <vector>

#include "index/paths/path_automaton.h"

namespace asterism {

/// A deterministic automaton for a path. A sequence of edges has at most one run, so counting runs counts paths. It
/// depends on no store. State 0 is the start.
struct PathDfa {
  /// A kind of edge. Every edge that is walked in some direction is of exactly one kind.
  struct Letter {
    Direction direction = Direction::forward;
    uint32_t property = 0;  ///< A place in `properties`, or their number for any property that is not among them.

    auto operator<=>(const Letter&) const = default;
  };
  struct Move {
    uint32_t from = 0;
    Letter letter;
    uint32_t to = 0;
  };

  std::vector<std::string> properties;  ///< Those that the path names, in ascending order.
  std::vector<uint8_t> accepting;       ///< One for each state.
  std::vector<Move> moves;              ///< By their first state, then by their letter.

  static constexpr size_t most_states = 20'000;
};

/// Backward gives the automaton of the inverse path. Throws a limit error if it would have too many states.
PathDfa determinize(const algebra::Path& path, Direction direction);

}  // namespace asterism
