#include "runtime/scheduling/processor_time.h"

#include <algorithm>
#include <atomic>
#include <ctime>
#include <utility>

namespace asterism {
namespace {

std::atomic<int64_t> polling_nanoseconds{0};

int64_t nanoseconds_on(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return time.tv_sec * 1'000'000'000 + time.tv_nsec;
}

}  // namespace

ProcessorTime ProcessorTime::now() {
  const int64_t polling = polling_nanoseconds.load(std::memory_order_relaxed);
  const int64_t working = nanoseconds_on(CLOCK_PROCESS_CPUTIME_ID) - polling;
  return {static_cast<double>(working) * 1e-9, static_cast<double>(polling) * 1e-9};
}

ProcessorTime ProcessorTime::since(const ProcessorTime& start) const {
  // A step of polling that began before the start is taken from the work all at once.
  return {std::max(0.0, working - start.working), polling - start.polling};
}

PollingClock::PollingClock() : last_nanoseconds_(nanoseconds_on(CLOCK_THREAD_CPUTIME_ID)) {}

void PollingClock::end_step(bool found_work) {
  const int64_t now = nanoseconds_on(CLOCK_THREAD_CPUTIME_ID);
  const int64_t step = now - std::exchange(last_nanoseconds_, now);
  if (!found_work) polling_nanoseconds.fetch_add(step, std::memory_order_relaxed);
}

}  // namespace asterism
