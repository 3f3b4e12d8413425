#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>
#include <optional>
#include <vector>

#include "engine/job/messages.h"
#include "index/load/distributed_load.h"

namespace asterism::job {

/// One load's messages on one rank. A sender waits while its receiver is behind, which bounds their memory.
class LoadLink final : public LoadChannel {
 public:
  LoadLink(Transport& transport, uint64_t request)
      : transport_(transport), request_(request), peers_(transport.size()) {}

  uint32_t rank() const override { return transport_.rank(); }
  uint32_t size() const override { return transport_.size(); }

  void send(uint32_t rank, std::string message) override {
    std::unique_lock lock(mutex_);
    wait(lock, rank, [&] { return peers_[rank].unread < most_unread; });
    ++peers_[rank].unread;
    post(transport_, rank, {Kind::load_data, request_}, std::move(message));
  }

  std::string receive(uint32_t rank) override {
    std::unique_lock lock(mutex_);
    std::deque<std::string>& arrived = peers_[rank].arrived;
    wait(lock, rank, [&] { return !arrived.empty(); });
    std::string message = std::move(arrived.front());
    arrived.pop_front();
    post(transport_, rank, {Kind::load_receipt, request_});
    return message;
  }

  void deliver(uint32_t from, Kind kind, std::string payload) {
    const std::lock_guard lock(mutex_);
    if (kind == Kind::load_data) peers_[from].arrived.push_back(std::move(payload));
    if (kind == Kind::load_receipt) --peers_[from].unread;
    changed_.notify_all();
  }

  /// That rank has left the load, so whatever would wait for it throws this.
  void abandon(uint32_t rank, const Error& error) {
    const std::lock_guard lock(mutex_);
    peers_[rank].failure = error;
    changed_.notify_all();
  }

 private:
  static constexpr size_t most_unread = 4;

  struct Peer {
    std::deque<std::string> arrived;
    size_t unread = 0;
    std::optional<Error> failure;
  };

  template <class Condition>
  void wait(std::unique_lock<std::mutex>& lock, uint32_t rank, const Condition& ready) {
    changed_.wait(lock, [&] { return ready() || peers_[rank].failure; });
    if (!ready()) throw Error(*peers_[rank].failure);
  }

  Transport& transport_;
  const uint64_t request_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<Peer> peers_;
};

}  // namespace asterism::job
