#pragma once

#include "runtime/buffers/buffer.h"
#include "runtime/program/join_views.h"

namespace asterism {

/// The memory behind one thread's TallySlots.
class IdTally : public TallySlots {
 public:
  explicit IdTally(MemoryBudget& budget);

  /// Makes room for twice the ids, and keeps those of the current round.
  void grow();

 private:
  void allocate(size_t size);

  MemoryLease memory_;
  Buffer buffer_;
};

}  // namespace asterism
