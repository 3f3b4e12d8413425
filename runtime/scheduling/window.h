#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <vector>

#include "runtime/scheduling/crew.h"

namespace asterism {

/// Bounds the batches of one channel that this rank has sent to each rank and that have not been used up there.
class Window {
 public:
  Window(Crew& crew, uint32_t ranks, uint32_t size) : crew_(crew), size_(size), in_flight_(ranks) {}

  /// Waits until there is room, and takes it.
  void acquire(uint32_t rank) {
    std::unique_lock lock(mutex_);
    await_room(rank, lock);
    ++in_flight_[rank];
  }

  // The same in two steps, for a sender that can wait only now and then.
  void enter(uint32_t rank) {
    const std::lock_guard lock(mutex_);
    ++in_flight_[rank];
  }
  void await_room(uint32_t rank) {
    std::unique_lock lock(mutex_);
    await_room(rank, lock);
  }

  void release(uint32_t rank) {
    const std::lock_guard lock(mutex_);
    if (--in_flight_[rank] <= size_ / 2 && waiting_ != 0) room_.notify_all();
  }

  /// From now on nobody waits.
  void lift() {
    const std::lock_guard lock(mutex_);
    lifted_ = true;
    room_.notify_all();
  }

  bool is_congested() const { return waiting_ != 0; }

 private:
  void await_room(uint32_t rank, std::unique_lock<std::mutex>& lock) {
    if (in_flight_[rank] < size_ || lifted_) return;
    ++waiting_;
    lock.unlock();
    crew_.wait_aside([&] {
      std::unique_lock inner(mutex_);
      // Waiting for half the window saves switching threads for each batch.
      room_.wait(inner, [&] { return lifted_ || in_flight_[rank] <= size_ / 2; });
    });
    lock.lock();
    --waiting_;
  }

  Crew& crew_;
  const uint32_t size_;
  std::mutex mutex_;
  std::condition_variable room_;
  std::vector<uint32_t> in_flight_;
  std::atomic<uint32_t> waiting_{0};
  bool lifted_ = false;
};

}  // namespace asterism
