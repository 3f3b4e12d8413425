#pragma once

#include "runtime/rows/batch.h"

namespace asterism {

/// Drops the rows that one thread has passed a moment ago, on their way to a DISTINCT on another shard. It remembers as
/// many as fit in a core's cache, and rests while it finds few.
class RepeatFilter {
 public:
  RepeatFilter(size_t width, MemoryLease& memory) : width_(width), memory_(memory) {}

  void apply(Batch& batch);

 private:
  const size_t width_;
  MemoryLease& memory_;
  Buffer recent_;  ///< A row for each hash. One of all zeros counts as absent.
  size_t seen_ = 0;
  size_t dropped_ = 0;
  size_t resting_rows_ = 0;
};

}  // namespace asterism
