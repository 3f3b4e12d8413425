#include "runtime/scheduling/crew.h"

#include <algorithm>

#include "frontend/error.h"

namespace asterism {

Crew::Crew(Workforce& workforce, bool eager)
    : workforce_(workforce),
      alone_until_(std::chrono::steady_clock::now() + std::chrono::microseconds(eager ? 0 : 150)) {
  ++workforce_.queries;
}

unsigned Crew::cores() const {
  // Some of the other queries are waiting for their readers, so together they get twice the cores.
  return std::clamp(2 * workforce_.threads / workforce_.queries.load(std::memory_order_relaxed), 1U,
                    workforce_.threads);
}

TaskSource* Crew::pick() {
  for (auto source = offered_.begin(); source != offered_.end();) {
    if (!(*source)->has_task()) {
      source = offered_.erase(source);
    } else if ((*source)->is_held_up()) {
      ++source;
    } else {
      return *source;
    }
  }
  return nullptr;
}

void Crew::offer(TaskSource& source) {
  if (source.has_task()) offered_.insert(&source);
}

void Crew::recruit() {
  if (over_ || running_ + resuming_ >= cores() || pick() == nullptr) return;
  if (running_ != 0 && std::chrono::steady_clock::now() < alone_until_) return;
  if (caller_is_idle_) {
    caller_is_idle_ = false;
    changed_.notify_all();
  } else {
    try {
      workforce_.pool.run([this] {
        std::unique_lock lock(mutex_);
        take_tasks(lock);
        if (--helpers_ == 0 && over_) changed_.notify_all();
      });
    } catch (const Error&) {
      if (running_ == 0) end_locked(std::current_exception());
      return;
    }
    ++helpers_;
  }
  ++running_;
}

TaskSource* Crew::await_task(std::unique_lock<std::mutex>& lock) {
  TaskSource* source = pick();
  if (source != nullptr || !poll || running_ + resuming_ != 1) return source;
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::microseconds(600);
  lock.unlock();
  poll([&] {
    const std::lock_guard checking(mutex_);
    return !over_ && running_ + resuming_ == 1 && pick() == nullptr && std::chrono::steady_clock::now() < deadline;
  });
  lock.lock();
  return over_ ? nullptr : pick();
}

void Crew::take_tasks(std::unique_lock<std::mutex>& lock) {
  while (!over_ && running_ + resuming_ <= cores()) {
    TaskSource* source = await_task(lock);
    if (source == nullptr) break;
    try {
      source->run_task(lock);
    } catch (...) {
      end_locked(std::current_exception());
    }
  }
  --running_;
  if (resuming_ != 0) changed_.notify_all();
}

void Crew::work() {
  std::unique_lock lock(mutex_);
  while (!over_) {
    take_tasks(lock);
    caller_is_idle_ = true;
    changed_.wait(lock, [&] { return over_ || !caller_is_idle_; });
  }
  changed_.wait(lock, [&] { return helpers_ == 0; });
  if (error_) std::rethrow_exception(error_);
}

void Crew::wait_aside(const std::function<void()>& wait) {
  std::unique_lock lock(mutex_);
  --running_;
  if (resuming_ != 0) changed_.notify_all();
  recruit();
  lock.unlock();
  wait();
  lock.lock();
  ++resuming_;
  changed_.wait(lock, [&] { return over_ || running_ < cores(); });
  --resuming_;
  ++running_;
  recruit();
}

void Crew::end(std::exception_ptr error) {
  const std::lock_guard lock(mutex_);
  end_locked(std::move(error));
}

void Crew::end_locked(std::exception_ptr error) {
  if (over_) return;
  over_ = true;
  error_ = std::move(error);
  if (on_end) on_end();
  changed_.notify_all();
}

}  // namespace asterism
