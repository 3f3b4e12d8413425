#pragma once

#include <atomic>

#include "engine/database.h"
#include "runtime/scheduling/processor_time.h"

namespace asterism::job {

/// Measures one rank's part in a query, from its construction on. Safe to use from many threads.
class RankMeter {
 public:
  void count_sent(uint64_t bytes) { sent_ += bytes; }
  void count_received(uint64_t bytes) { received_ += bytes; }

  RankReport report() const {
    const ProcessorTime time = ProcessorTime::now().since(start_);
    return {time.working, time.polling, sent_, received_};
  }

 private:
  const ProcessorTime start_ = ProcessorTime::now();
  std::atomic<uint64_t> sent_{0};
  std::atomic<uint64_t> received_{0};
};

}  // namespace asterism::job
