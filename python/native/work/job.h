#pragma once

#include <asterism/asterism.h>

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>

// Every call into the engine is a job on another thread, so that the caller's thread is free to notice Ctrl-C.
// Nothing here may be called with the GIL, unless it says so.
namespace asterism::python {

/// How long a waiting thread goes without looking for signals.
inline constexpr std::chrono::milliseconds patience{20};

/// Something whose end is also that of the jobs and results that come from it: a store, or a transaction within one.
class Scope {
 public:
  explicit Scope(std::shared_ptr<const Scope> outer = nullptr);

  /// Whether a fork has copied it here. Its threads and locks then stayed behind, so it must not even be destroyed.
  bool is_inherited() const;
  /// Throws a usage error if it is inherited or has ended. These two may be called with the GIL.
  void check() const;
  /// Cancels its jobs and waits for them. `reason` is the message of later errors.
  void end(const char* reason);

 private:
  bool is_within(const Scope& other) const;

  std::shared_ptr<const Scope> outer_;
  const void* process_;
  std::atomic<const char*> end_reason_{nullptr};
};

class Job {
 public:
  explicit Job(std::shared_ptr<const Scope> scope) : scope_(std::move(scope)) {}
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;
  /// Cancels the work, and waits for its end.
  ~Job();

  void start(std::function<void()> work);
  /// Waits for the end, and throws what the work threw. If a signal handler or `meanwhile` throws, that is passed on.
  void finish(const std::function<void()>& meanwhile = {});
  void cancel();

  const Scope& scope() const { return *scope_; }
  const StopSignal& stop() const { return stop_; }

  // The work may guard what it shares with its caller by this mutex too. `changed` also tells of the end and of cancel.
  std::mutex mutex;
  std::condition_variable changed;
  bool is_running() const { return is_running_; }
  const std::exception_ptr& failure() const { return failure_; }

 private:
  void run(std::function<void()> work);

  std::shared_ptr<const Scope> scope_;
  StopSignal stop_;
  bool is_running_ = false;
  std::exception_ptr failure_;
};

/// The engine of the stores that do not ask for one of their own.
Engine shared_engine();

/// Call once, with the GIL. It prepares for forks, and for an exit that finds jobs running.
void watch_process();

}  // namespace asterism::python
