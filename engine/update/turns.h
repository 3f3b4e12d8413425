#pragma once

#include <chrono>
#include <condition_variable>
#include <list>
#include <mutex>
#include <optional>
#include <thread>
#include <utility>

#include "frontend/stop_signal.h"

namespace asterism {

/// Lets one holder act at a time, in the order in which they ask. Unlike a mutex, a turn may end on another thread, and
/// a signal ends the wait for one.
class WriterTurns {
  using Queue = std::list<std::thread::id>;

 public:
  class Turn {
   public:
    Turn(Turn&& other) noexcept : turns_(std::exchange(other.turns_, nullptr)), place_(other.place_) {}
    Turn& operator=(Turn&&) = delete;
    ~Turn() {
      if (turns_ == nullptr) return;
      const std::lock_guard lock(turns_->mutex_);
      turns_->queue_.erase(place_);
      turns_->changed_.notify_all();
    }

   private:
    friend class WriterTurns;
    Turn(WriterTurns& turns, Queue::iterator place) : turns_(&turns), place_(place) {}

    WriterTurns* turns_;
    Queue::iterator place_;
  };

  Turn take(const StopSignal* stop) {
    std::unique_lock lock(mutex_);
    if (!queue_.empty() && queue_.front() == std::this_thread::get_id())
      throw Error(ErrorKind::usage, "this thread has a transaction open, and would wait for its end for ever");
    const auto place = queue_.insert(queue_.end(), std::this_thread::get_id());
    // A signal handler may raise the signal, so it can wake nobody.
    while (place != queue_.begin() && (stop == nullptr || !stop->raised()))
      changed_.wait_for(lock, std::chrono::milliseconds(20));
    lock.unlock();
    Turn turn(*this, place);
    if (stop != nullptr) stop->check();
    return turn;
  }

  std::optional<Turn> try_take() {
    const std::lock_guard lock(mutex_);
    if (!queue_.empty()) return std::nullopt;
    return Turn(*this, queue_.insert(queue_.end(), std::this_thread::get_id()));
  }

 private:
  std::mutex mutex_;
  std::condition_variable changed_;
  Queue queue_;  ///< The first has the turn.
};

}  // namespace asterism
