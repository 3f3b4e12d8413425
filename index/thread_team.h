#pragma once

#include <memory>

#include "frontend/parallel_loop.h"
#include "frontend/stop_signal.h"

namespace asterism {

/// The threads that build an index together.
class ThreadTeam {
 public:
  /// Keeps a reference to the signal.
  ThreadTeam(unsigned threads, const StopSignal& stop);
  ~ThreadTeam();

  unsigned size() const { return size_; }
  /// Runs the body for 0 to `count` on all threads, and rethrows its first exception. May be nested.
  void parallel_for(size_t count, const std::function<void(size_t)>& body) const;
  ParallelLoop loop() const {
    return [this](size_t count, const std::function<void(size_t)>& body) { parallel_for(count, body); };
  }

 private:
  struct Pool;

  const StopSignal& stop_;
  unsigned size_;
  std::unique_ptr<Pool> pool_;
};

}  // namespace asterism
