#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <list>
#include <mutex>
#include <thread>

#include "runtime/scheduling/wakeup.h"

namespace asterism {

/// Runs each job at once, on an idle thread or on a new one. A thread that has been idle for a while ends.
class ThreadPool {
 public:
  ThreadPool() = default;
  /// Waits for the jobs.
  ~ThreadPool();

  /// The job does not throw.
  void run(std::function<void()> job);

  /// Calls `body` for each number below `count`, on this thread and on others. Passes on the first exception.
  /// A loop inside another stays on its thread.
  void for_each(size_t count, unsigned threads, const std::function<void(size_t)>& body);

 private:
  void serve(std::list<std::thread>::iterator self);

  std::mutex mutex_;
  Wakeup wake_;
  std::deque<std::function<void()>> jobs_;
  std::list<std::thread> threads_;
  std::list<std::thread> retired_;
  size_t idle_ = 0;
  bool closing_ = false;
};

}  // namespace asterism
