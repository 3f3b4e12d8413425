#include "python/native/work/job.h"

#include <Python.h>
#include <pthread.h>

#include <algorithm>
#include <deque>
#include <list>
#include <thread>

#include "python/native/work/gil.h"

namespace asterism::python {
namespace {

/// It is never destroyed. The child of a fork leaves its parent's behind and makes a new one.
struct Process {
  std::mutex mutex;
  std::condition_variable has_task;
  std::condition_variable job_ended;
  std::deque<std::function<void()>> tasks;
  size_t idle_threads = 0;
  std::list<Job*> jobs;
  std::optional<Engine> engine;
  StopSignal end;

  void serve() {
    std::unique_lock lock(mutex);
    while (has_task.wait_for(lock, std::chrono::seconds(10), [&] { return !tasks.empty(); })) {
      const std::function<void()> task = std::move(tasks.front());
      tasks.pop_front();
      --idle_threads;
      lock.unlock();
      task();
      lock.lock();
    }
    --idle_threads;
  }

  void end_jobs(const std::function<bool(const Job*)>& is_meant) {
    std::unique_lock lock(mutex);
    for (Job* job : jobs) {
      if (is_meant(job)) job->cancel();
    }
    job_ended.wait(lock, [&] { return std::ranges::none_of(jobs, is_meant); });
  }
};

Process* process = new Process;

}  // namespace

Scope::Scope(std::shared_ptr<const Scope> outer) : outer_(std::move(outer)), process_(process) {}

bool Scope::is_inherited() const { return process_ != process; }

void Scope::check() const {
  if (is_inherited())
    throw Error(ErrorKind::usage, "the store was opened before a fork; open it again in this process");
  if (outer_) outer_->check();
  if (const char* const reason = end_reason_) throw Error(ErrorKind::usage, reason);
}

bool Scope::is_within(const Scope& other) const { return this == &other || (outer_ && outer_->is_within(other)); }

void Scope::end(const char* reason) {
  end_reason_ = reason;
  process->end_jobs([this](const Job* job) { return job->scope().is_within(*this); });
}

Job::~Job() {
  cancel();
  std::unique_lock lock(mutex);
  changed.wait(lock, [&] { return !is_running_; });
}

void Job::start(std::function<void()> work) {
  std::unique_lock lock(process->mutex);
  scope_->check();
  process->end.check();
  if (process->idle_threads <= process->tasks.size()) {
    try {
      std::thread([own = process] { own->serve(); }).detach();
    } catch (const std::system_error& error) {
      throw Error(ErrorKind::io, std::string("cannot start a thread: ") + error.what());
    }
    ++process->idle_threads;
  }
  process->tasks.emplace_back([this, work = std::move(work)]() mutable { run(std::exchange(work, nullptr)); });
  process->jobs.push_back(this);
  is_running_ = true;
  lock.unlock();
  process->has_task.notify_one();
}

void Job::run(std::function<void()> work) {
  std::exception_ptr failure;
  try {
    work();
  } catch (...) {
    failure = std::current_exception();
  }
  // It may hold a store open, which must be over when `close` returns.
  work = nullptr;
  {
    const std::lock_guard lock(process->mutex);
    process->jobs.remove(this);
    // The caller's next job then finds this thread, and starts no other.
    ++process->idle_threads;
    process->job_ended.notify_all();
  }
  const std::lock_guard lock(mutex);
  failure_ = std::move(failure);
  is_running_ = false;
  changed.notify_all();
}

void Job::finish(const std::function<void()>& meanwhile) {
  std::unique_lock lock(mutex);
  while (!changed.wait_for(lock, patience, [&] { return !is_running_; })) {
    lock.unlock();
    handle_signals();
    if (meanwhile) meanwhile();
    lock.lock();
  }
  if (!failure_) return;
  if (stop_.raised()) scope_->check();
  std::rethrow_exception(failure_);
}

void Job::cancel() {
  const std::lock_guard lock(mutex);
  stop_.raise();
  changed.notify_all();
}

Engine shared_engine() {
  const std::lock_guard lock(process->mutex);
  if (!process->engine) process->engine.emplace();
  return *process->engine;
}

void watch_process() {
  pthread_atfork(nullptr, nullptr, [] { process = new Process; });
  // Libraries such as OpenSSL clean up soon after this, and no query may be using them then.
  Py_AtExit([] {
    process->end.raise();
    process->end_jobs([](const Job*) { return true; });
  });
}

}  // namespace asterism::python
