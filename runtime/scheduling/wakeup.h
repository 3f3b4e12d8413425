#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "runtime/scheduling/processor_time.h"

namespace asterism {

/// A condition variable whose waiter can stay awake for a moment first. Waking a sleeping core takes longer than many
/// steps of a query do.
class Wakeup {
 public:
  void notify_one() {
    ++notices_;
    sleepers_.notify_one();
  }
  void notify_all() {
    ++notices_;
    sleepers_.notify_all();
  }

  /// Returns whether it became ready in that moment.
  template <class Ready>
  bool linger(std::unique_lock<std::mutex>& lock, Ready ready) {
    using Clock = std::chrono::steady_clock;
    const Clock::time_point deadline = Clock::now() + std::chrono::microseconds(300);
    while (!ready()) {
      if (Clock::now() >= deadline) return false;
      const unsigned seen = notices_;
      lock.unlock();
      for (PollingClock polling; (notices_ == seen || !lock.try_lock()) && Clock::now() < deadline; polling.end_step())
        std::this_thread::yield();
      if (!lock) lock.lock();
    }
    return true;
  }

  template <class Ready>
  void wait(std::unique_lock<std::mutex>& lock, Ready ready) {
    if (!linger(lock, ready)) sleepers_.wait(lock, ready);
  }

  template <class Ready>
  bool wait_for(std::unique_lock<std::mutex>& lock, std::chrono::seconds time, Ready ready) {
    return linger(lock, ready) || sleepers_.wait_for(lock, time, ready);
  }

 private:
  std::atomic<unsigned> notices_{0};
  std::condition_variable sleepers_;
};

}  // namespace asterism
