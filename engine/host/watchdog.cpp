#include "engine/host/watchdog.h"

#include <utility>

namespace asterism {

Watchdog::Watch::Watch(Watchdog& watchdog, const StopSignal* cancel, std::optional<double> timeout_seconds)
    : watchdog_(watchdog), cancel_(cancel), timeout_(timeout_seconds) {
  if (cancel == nullptr && !timeout_seconds) return;
  if (cancel != nullptr) cancel->check();
  const std::lock_guard lock(watchdog.mutex_);
  if (!watchdog.thread_.joinable()) watchdog.thread_ = std::thread([&watchdog] { watchdog.patrol(); });
  watchdog.watches_.push_back(this);
  if (std::exchange(watchdog.asleep_, false)) watchdog.changed_.notify_one();
}

Watchdog::Watch::~Watch() {
  const std::lock_guard lock(watchdog_.mutex_);
  watchdog_.watches_.remove(this);
}

void Watchdog::Watch::during(const std::function<void()>& work, std::function<void(std::exception_ptr)> interrupt) {
  const auto set = [this](std::function<void(std::exception_ptr)> action) {
    const std::lock_guard lock(watchdog_.mutex_);
    interrupt_ = std::move(action);
    poll();
  };
  set(std::move(interrupt));
  try {
    work();
  } catch (...) {
    set(nullptr);
    throw;
  }
  set(nullptr);
}

void Watchdog::Watch::poll() {
  try {
    if (cancel_ != nullptr) cancel_->check();
    if (timeout_ && std::chrono::steady_clock::now() - start_ >= *timeout_) stop_.raise(StopSignal::Reason::timeout);
    stop_.check();
  } catch (const Error& error) {
    stop_.raise(error.kind() == ErrorKind::limit ? StopSignal::Reason::timeout : StopSignal::Reason::cancelled);
    if (interrupt_) std::exchange(interrupt_, nullptr)(std::current_exception());
  }
}

Watchdog::~Watchdog() {
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
  }
  changed_.notify_one();
  if (thread_.joinable()) thread_.join();
}

void Watchdog::patrol() {
  // It stays up for a while after a query, so that a stream of short ones need not wake it.
  constexpr unsigned idle_rounds = 50;
  std::unique_lock lock(mutex_);
  for (unsigned idle = 0; !closing_;) {
    for (Watch* watch : watches_) watch->poll();
    idle = watches_.empty() ? idle + 1 : 0;
    asleep_ = idle > idle_rounds;
    changed_.wait(lock, [&] { return !asleep_ || closing_; });
    changed_.wait_for(lock, std::chrono::milliseconds(10), [&] { return closing_; });
  }
}

}  // namespace asterism
