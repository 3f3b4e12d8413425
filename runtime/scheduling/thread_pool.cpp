#include "runtime/scheduling/thread_pool.h"

#include <algorithm>
#include <chrono>
#include <exception>
#include <memory>
#include <system_error>

#include "frontend/ample_stack.h"
#include "frontend/error.h"

namespace asterism {

ThreadPool::~ThreadPool() {
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
  }
  wake_.notify_all();
  for (std::thread& thread : threads_) thread.join();
  for (std::thread& thread : retired_) thread.join();
}

void ThreadPool::run(std::function<void()> job) {
  std::unique_lock lock(mutex_);
  if (idle_ <= jobs_.size()) {
    for (std::thread& thread : retired_) thread.join();
    retired_.clear();
    const auto self = threads_.emplace(threads_.end());
    try {
      *self = std::thread([this, self] { with_ample_stack([&] { serve(self); }); });
    } catch (const std::system_error& error) {
      threads_.erase(self);
      throw Error(ErrorKind::io, std::string("cannot start a thread: ") + error.what());
    }
    ++idle_;
  }
  jobs_.push_back(std::move(job));
  lock.unlock();
  wake_.notify_one();
}

void ThreadPool::serve(std::list<std::thread>::iterator self) {
  std::unique_lock lock(mutex_);
  while (wake_.wait_for(lock, std::chrono::seconds(10), [&] { return closing_ || !jobs_.empty(); })) {
    if (jobs_.empty()) return;
    std::function<void()> job = std::move(jobs_.front());
    jobs_.pop_front();
    --idle_;
    lock.unlock();
    job();
    job = nullptr;
    lock.lock();
    ++idle_;
  }
  --idle_;
  retired_.splice(retired_.end(), threads_, self);
}

void ThreadPool::for_each(size_t count, unsigned threads, const std::function<void(size_t)>& body) {
  thread_local bool is_in_loop = false;
  if (count == 1 || is_in_loop) {
    for (size_t index = 0; index < count; ++index) body(index);
    return;
  }
  // A helper that wakes late finds nothing left, so this outlives the call.
  struct Progress {
    std::mutex mutex;
    Wakeup done;
    size_t next = 0;
    size_t running = 0;
    std::exception_ptr error;
  };
  const auto progress = std::make_shared<Progress>();
  const auto work = [progress, count, &body] {
    std::unique_lock lock(progress->mutex);
    while (progress->next < count && !progress->error) {
      const size_t index = progress->next++;
      ++progress->running;
      lock.unlock();
      std::exception_ptr error;
      is_in_loop = true;
      try {
        body(index);
      } catch (...) {
        error = std::current_exception();
      }
      is_in_loop = false;
      lock.lock();
      if (!progress->error) progress->error = std::move(error);
      --progress->running;
    }
    progress->done.notify_all();
  };
  for (size_t i = 1; i < std::min<size_t>(threads, count); ++i) {
    try {
      run(work);
    } catch (const Error&) {
      break;
    }
  }
  work();
  std::unique_lock lock(progress->mutex);
  progress->done.wait(lock, [&] { return progress->running == 0; });
  if (progress->error) std::rethrow_exception(progress->error);
}

}  // namespace asterism
