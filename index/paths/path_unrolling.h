#pragma once

#include <compare>
#include <cstdint>
#include <vector>

#include "frontend/sparql/algebra.h"
#include "index/ids.h"
#include "index/paths/path_automaton.h"

namespace asterism {

/// What an edge must be like. Unless it is negated, it has exactly one property.
struct UnrolledStep {
  Direction direction = Direction::forward;
  bool negated = false;
  std::vector<TermId> properties;  ///< Ascending.
  auto operator<=>(const UnrolledStep&) const = default;
};

struct UnrolledMove {
  uint32_t to = 0;
  uint32_t step = 0;
  auto operator<=>(const UnrolledMove&) const = default;
};

struct UnrolledState {
  std::vector<UnrolledMove> moves;
  std::vector<uint32_t> empty_moves;
};

/// A path as an automaton with empty moves, in which each repetition is written out.
struct UnrolledPath {
  static constexpr uint32_t start = 0;
  static constexpr uint32_t end = 1;

  std::vector<UnrolledStep> steps;  ///< Distinct.
  std::vector<UnrolledState> states;
};

/// Bounds the work of compiling one path, and with it the automaton's size.
class UnrollingLimit {
 public:
  /// Throws a limit error once too much is spent.
  void spend(uint64_t units);

 private:
  uint64_t spent_ = 0;
};

UnrolledPath unroll_path(const algebra::Path& path, Direction direction, const PropertyIds& ids, UnrollingLimit& limit);

}  // namespace asterism
