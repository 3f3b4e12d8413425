#include "engine/job/master.h"

#include <fmt/core.h>

#include "engine/host/this_build.h"

namespace asterism::job {

Master::Request::Request(Master& master, Kind kind, const std::string& payload, uint32_t workers)
    : master_(master), workers_(workers), unanswered_(workers) {
  const std::lock_guard lock(master.mutex_);
  number_ = ++master.last_number_;
  for (uint32_t rank = 1; rank <= workers; ++rank) post(*master.transport_, rank, {kind, number_}, payload);
  master.requests_[number_] = this;
}

Master::Request::~Request() {
  stop();
  wait();
  const std::lock_guard lock(master_.mutex_);
  master_.requests_.erase(number_);
}

bool Master::Request::linger() {
  std::unique_lock lock(master_.mutex_);
  return answered_.linger(lock, [&] { return unanswered_ == 0; });
}

void Master::Request::stop() {
  const std::lock_guard lock(master_.mutex_);
  for (uint32_t rank = 1; rank <= workers_ && unanswered_ != 0; ++rank)
    post(*master_.transport_, rank, {Kind::stop, number_});
}

void Master::Request::take(uint32_t from, Kind kind, std::string payload) {
  if (kind == Kind::done) {
    answers_[from] = std::move(payload);
  } else if (kind == Kind::failed) {
    const auto failure = from_bytes<Failure>(payload);
    const std::string message = fmt::format("on rank {}: {}", from, failure.message);
    failures_.emplace_back(from, failure.is_shortage ? Error::shortage(message) : Error(failure.kind, message));
    if (listener_) listener_->on_failure(from, failures_.back().second);
  } else {
    if (listener_) return listener_->on_message(from, kind, std::move(payload));
    if (!has_listened_) early_.push_back({from, kind, std::move(payload)});
    return;
  }
  if (--unanswered_ == 0) answered_.notify_all();
}

void Master::Request::listening(Listener listener, const std::function<void()>& work) {
  std::unique_lock lock(master_.mutex_);
  for (Early& early : std::exchange(early_, {})) listener.on_message(early.from, early.kind, std::move(early.payload));
  for (const auto& [from, error] : failures_) listener.on_failure(from, error);
  listener_ = std::move(listener);
  has_listened_ = true;
  lock.unlock();
  std::exception_ptr error;
  try {
    work();
  } catch (...) {
    error = std::current_exception();
  }
  lock.lock();
  listener_.reset();
  if (error) std::rethrow_exception(error);
}

std::vector<std::string> Master::Request::wait() {
  std::unique_lock lock(master_.mutex_);
  answered_.wait(lock, [&] { return unanswered_ == 0; });
  std::vector<std::string> answers;
  answers.reserve(answers_.size());
  for (const auto& answer : answers_) answers.push_back(answer.second);
  return answers;
}

std::vector<std::string> Master::Request::answers() {
  std::vector<std::string> all = wait();
  if (!failures_.empty()) throw Error(failures_.front().second);
  return all;
}

Master::Master(std::unique_ptr<Transport> transport) : transport_(std::move(transport)) {
  transport_->listen([this](uint32_t from, std::string message) {
    const Envelope envelope = take_envelope(message);
    const std::lock_guard lock(mutex_);
    const auto request = requests_.find(envelope.request);
    if (request != requests_.end()) request->second->take(from, envelope.kind, std::move(message));
  });
  try {
    greet();
  } catch (...) {
    dismiss();
    throw;
  }
}

void Master::greet() {
  std::vector<std::string> hosts;
  std::map<std::string, uint32_t> workers_on;
  for (const std::string& answer : Request(*this, Kind::greet, {}, workers()).answers()) {
    const auto greeting = from_bytes<Greeting>(answer);
    ++workers_on[hosts.emplace_back(greeting.host)];
    if (greeting.build == this_build()) continue;
    throw Error(ErrorKind::bad_input,
                fmt::format("rank {} on {} runs Asterism {}, but the master runs {}; all ranks need the same build",
                            hosts.size(), greeting.host, greeting.build, this_build()));
  }
  for (uint32_t rank = 1; rank <= workers(); ++rank)
    post(*transport_, rank, {Kind::welcome}, to_bytes(workers_on[hosts[rank - 1]]));
}

void Master::tell_all(Envelope envelope) const {
  for (uint32_t rank = 1; rank <= workers(); ++rank) post(*transport_, rank, envelope);
}

void Master::dismiss() {
  tell_all({Kind::quit});
  transport_->close();
}

}  // namespace asterism::job
