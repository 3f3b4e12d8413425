#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <list>
#include <mutex>
#include <optional>
#include <thread>

#include "frontend/stop_signal.h"

namespace asterism {

/// Looks at deadlines and at callers' stop signals, which can wake nobody as a signal handler may raise them.
class Watchdog {
 public:
  /// One query's limits, for as long as this lives.
  class Watch {
   public:
    Watch(Watchdog& watchdog, const StopSignal* cancel, std::optional<double> timeout_seconds);
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;
    ~Watch();

    const StopSignal& stop() const { return stop_; }
    /// Calls `interrupt`, from any thread, if the signal is raised before `work` is done.
    void during(const std::function<void()>& work, std::function<void(std::exception_ptr)> interrupt);

   private:
    friend class Watchdog;
    void poll();

    Watchdog& watchdog_;
    const StopSignal* cancel_;
    std::optional<std::chrono::duration<double>> timeout_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    StopSignal stop_;
    std::function<void(std::exception_ptr)> interrupt_;
  };

  ~Watchdog();

 private:
  void patrol();

  std::mutex mutex_;
  std::condition_variable changed_;
  std::list<Watch*> watches_;
  bool asleep_ = false;
  bool closing_ = false;
  std::thread thread_;
};

}  // namespace asterism
