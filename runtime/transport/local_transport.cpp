#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

#include "frontend/ample_stack.h"
#include "runtime/transport/transport.h"

namespace asterism {
namespace {

struct LocalMailbox {
  std::mutex mutex;
  std::condition_variable filled;
  std::deque<std::pair<uint32_t, std::string>> messages;
  bool closed = false;
};

class LocalTransport final : public Transport {
 public:
  LocalTransport(std::shared_ptr<std::vector<LocalMailbox>> mailboxes, uint32_t rank)
      : mailboxes_(std::move(mailboxes)), rank_(rank) {}
  ~LocalTransport() override { close(); }

  uint32_t rank() const override { return rank_; }
  uint32_t size() const override { return mailboxes_->size(); }

  void listen(Receiver receiver) override {
    thread_ = std::thread([this, receiver = std::move(receiver)] {
      LocalMailbox& own = (*mailboxes_)[rank_];
      for (;;) {
        std::unique_lock lock(own.mutex);
        own.filled.wait(lock, [&] { return own.closed || !own.messages.empty(); });
        if (own.closed) return;
        auto letter = std::move(own.messages.front());
        own.messages.pop_front();
        lock.unlock();
        with_ample_stack([&] { receiver(letter.first, std::move(letter.second)); });
      }
    });
  }

  void send(uint32_t to, std::string message) override {
    LocalMailbox& mailbox = (*mailboxes_)[to];
    const std::lock_guard lock(mailbox.mutex);
    if (!mailbox.closed) mailbox.messages.emplace_back(rank_, std::move(message));
    mailbox.filled.notify_one();
  }

  void close() override {
    LocalMailbox& own = (*mailboxes_)[rank_];
    {
      const std::lock_guard lock(own.mutex);
      own.closed = true;
    }
    own.filled.notify_one();
    if (thread_.joinable()) thread_.join();
  }

 private:
  std::shared_ptr<std::vector<LocalMailbox>> mailboxes_;
  uint32_t rank_;
  std::thread thread_;
};

}  // namespace

std::vector<std::unique_ptr<Transport>> make_local_transports(uint32_t ranks) {
  const auto mailboxes = std::make_shared<std::vector<LocalMailbox>>(ranks);
  std::vector<std::unique_ptr<Transport>> transports;
  transports.reserve(ranks);
  for (uint32_t rank = 0; rank < ranks; ++rank) transports.push_back(std::make_unique<LocalTransport>(mailboxes, rank));
  return transports;
}

}  // namespace asterism
