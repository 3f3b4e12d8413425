#pragma once

#include "runtime/paths/pair_search.h"

namespace asterism::paths {

/// Goes through the shortest paths of one Meeting, as an odometer goes through its numbers.
class PathCursor {
 public:
  /// An edge in the direction of the path.
  struct Step {
    Value property = unbound;
    Value end = unbound;
    bool is_inverse = false;
  };

  PathCursor(const LevelSearch& forward, const LevelSearch& backward, MemoryLease& memory)
      : from_subject_{forward, traversal::Vector<uint32_t>(memory)},
        to_object_{backward, traversal::Vector<uint32_t>(memory)},
        steps_(memory) {}

  void start(Meeting meeting);
  /// Returns false after the last path.
  bool advance();

  Value subject() const { return subject_; }
  Value object() const { return steps_.empty() ? subject_ : steps_.back().end; }
  std::span<const Step> steps() const { return steps_; }

 private:
  /// The links from the meeting to the root of one search.
  struct Chain {
    const LevelSearch& search;
    traversal::Vector<uint32_t> links;

    void start(uint32_t vertex);
    void extend_from(uint32_t vertex);
    bool advance();
  };

  void list_steps();

  Meeting meeting_;
  Chain from_subject_;
  Chain to_object_;
  Value subject_ = unbound;
  traversal::Vector<Step> steps_;
};

}  // namespace asterism::paths
