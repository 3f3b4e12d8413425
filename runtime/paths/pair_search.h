#pragma once

#include "runtime/paths/level_search.h"

namespace asterism::paths {

/// A vertex on shortest paths, by its numbers in the searches from the subject and from the object. The paths through
/// it are those of the one joined with those of the other. A search that takes no part has `none`.
struct Meeting {
  uint32_t forward = none;
  uint32_t backward = none;
};

/// Searches from both ends of a pair until they meet. Pairs that follow each other and share an end share its search.
class PairSearch {
 public:
  PairSearch(LevelSearch& forward, LevelSearch& backward, uint64_t max_length, MemoryLease& memory)
      : forward_(forward), backward_(backward), max_length_(max_length), meetings_(memory) {}

  void run(Value graph, Value subject, Value object);

  /// Every shortest path goes through exactly one of them, and the first path through the first.
  std::span<const Meeting> meetings() const { return meetings_; }
  uint64_t length() const { return length_; }

 private:
  /// Looks the last level of one search up in the other.
  void find_meetings(const LevelSearch& grown);
  LevelSearch& cheaper_to_grow(const LevelSearch* kept);

  LevelSearch& forward_;
  LevelSearch& backward_;
  uint64_t max_length_;
  traversal::Vector<Meeting> meetings_;
  uint64_t length_ = 0;
  /// The work that has gone into searches which were thrown away, since the shared one last grew.
  uint64_t unshared_work_ = 0;
};

}  // namespace asterism::paths
