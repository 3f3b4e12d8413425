#pragma once

#include <atomic>
#include <chrono>
#include <exception>
#include <functional>
#include <mutex>
#include <set>

#include "runtime/scheduling/thread_pool.h"

namespace asterism {

/// The threads of one rank, which its queries share.
struct Workforce {
  explicit Workforce(unsigned count) : threads(count) {}

  const unsigned threads;
  std::atomic<unsigned> queries{0};
  ThreadPool pool;
};

/// Something that has work for a crew. The crew's mutex guards its state.
class TaskSource {
 public:
  explicit TaskSource(uint64_t priority) : priority_(priority) {}
  TaskSource(const TaskSource&) = delete;
  TaskSource& operator=(const TaskSource&) = delete;
  virtual ~TaskSource() = default;

  /// Unique in its crew. The highest goes first.
  uint64_t priority() const { return priority_; }
  /// Whoever makes this true offers the source to the crew.
  virtual bool has_task() const = 0;
  /// Whether its task would only join others in waiting.
  virtual bool is_held_up() const { return false; }
  /// Takes one task, and does it inside Crew::unlocked.
  virtual void run_task(std::unique_lock<std::mutex>& lock) = 0;

 private:
  uint64_t priority_;
};

/// The threads that work on one query on one rank: the caller's, and as many more as there are tasks and cores.
///
/// A thread that waits for a consumer gives its core to another, so back-pressure cannot deadlock. Each query has its
/// own threads, so the operating system keeps a long one from starving a short one.
class Crew {
 public:
  /// Unless `eager`, it starts alone, as a short query is over before another thread wakes.
  Crew(Workforce& workforce, bool eager);
  ~Crew() { --workforce_.queries; }

  std::mutex& mutex() { return mutex_; }

  /// Works until `end`, waits for the other threads, and throws the error that ended it, if one did.
  void work();
  /// The first call decides. `on_end` then runs with the mutex held.
  void end(std::exception_ptr error);
  std::function<void()> on_end;
  /// Looks for messages, which may bring tasks, while the condition holds. It runs without the mutex.
  using Poll = std::function<void(const std::function<bool()>& is_idle)>;
  Poll poll;

  /// Waits without holding a core. `wait` must return once the crew has ended.
  void wait_aside(const std::function<void()>& wait);

  // These need the mutex.
  void end_locked(std::exception_ptr error);
  void offer(TaskSource& source);
  /// Calls in a thread if there is a task and a core for it.
  void recruit();
  /// An exception ends the crew. Returns whether the crew goes on.
  template <class Task>
  bool unlocked(std::unique_lock<std::mutex>& lock, const Task& task) {
    recruit();
    lock.unlock();
    try {
      task();
    } catch (...) {
      end(std::current_exception());
    }
    lock.lock();
    return !over_;
  }

 private:
  struct ByPriority {
    bool operator()(const TaskSource* a, const TaskSource* b) const { return a->priority() > b->priority(); }
  };

  unsigned cores() const;
  TaskSource* pick();
  /// The same, but the last thread at work first polls for a while, as waking it again would take longer.
  TaskSource* await_task(std::unique_lock<std::mutex>& lock);
  /// Returns when it has no task, and gives up its core.
  void take_tasks(std::unique_lock<std::mutex>& lock);

  Workforce& workforce_;
  std::chrono::steady_clock::time_point alone_until_;
  std::mutex mutex_;
  Wakeup changed_;
  std::set<TaskSource*, ByPriority> offered_;
  unsigned running_ = 1;  ///< Threads that hold a core.
  unsigned resuming_ = 0;
  unsigned helpers_ = 0;
  bool caller_is_idle_ = false;
  bool over_ = false;
  std::exception_ptr error_;
};

}  // namespace asterism
