#pragma once

#include <chrono>
#include <condition_variable>
#include <map>
#include <mutex>
#include <stdexcept>
#include <string>
#include <utility>

#include "index/load/distributed_load.h"

namespace asterism::store_tests {

/// The messages on their way between ranks that are threads, by sender and receiver.
struct Mailboxes {
  std::mutex mutex;
  std::condition_variable changed;
  std::map<std::pair<uint32_t, uint32_t>, std::string> messages;
};

/// As strict as a channel may be: each send waits until its message is received.
class ThreadChannel final : public LoadChannel {
 public:
  ThreadChannel(Mailboxes& boxes, uint32_t rank, uint32_t size) : boxes_(boxes), rank_(rank), size_(size) {}

  uint32_t rank() const override { return rank_; }
  uint32_t size() const override { return size_; }

  void send(uint32_t rank, std::string message) override {
    std::unique_lock lock(boxes_.mutex);
    boxes_.messages[{rank_, rank}] = std::move(message);
    boxes_.changed.notify_all();
    wait(lock, [&] { return !boxes_.messages.contains({rank_, rank}); });
  }

  std::string receive(uint32_t rank) override {
    std::unique_lock lock(boxes_.mutex);
    wait(lock, [&] { return boxes_.messages.contains({rank, rank_}); });
    std::string message = std::move(boxes_.messages.extract({rank, rank_}).mapped());
    boxes_.changed.notify_all();
    if (on_receive) on_receive();
    return message;
  }

  std::function<void()> on_receive;

 private:
  void wait(std::unique_lock<std::mutex>& lock, const std::function<bool()>& ready) {
    if (!boxes_.changed.wait_for(lock, std::chrono::minutes(2), ready)) throw std::runtime_error("deadlock");
  }

  Mailboxes& boxes_;
  uint32_t rank_;
  uint32_t size_;
};

}  // namespace asterism::store_tests
