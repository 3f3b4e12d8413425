#pragma once

#include <cstdint>

namespace asterism {

/// Processor time of the whole process, in seconds. Unlike wall time it does not grow while other ranks have the cores.
struct ProcessorTime {
  double working = 0;
  double polling = 0;  ///< Spent looking for messages or for work, and finding none.

  static ProcessorTime now();
  ProcessorTime since(const ProcessorTime& start) const;
};

/// Times the steps of one thread's polling loop.
class PollingClock {
 public:
  PollingClock();
  /// The time since the last step counts as polling unless the step found something to do.
  void end_step(bool found_work = false);

 private:
  int64_t last_nanoseconds_;
};

}  // namespace asterism
