#pragma once

#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "engine/job/messages.h"
#include "runtime/scheduling/wakeup.h"

namespace asterism::job {

/// Rank 0's side of a job: it sends requests to the workers, and sorts their answers. Safe to use from many threads.
class Master {
 public:
  /// One request, which lasts until all its workers have answered.
  class Request {
   public:
    /// It goes to the first `workers` ranks after the master.
    Request(Master& master, Kind kind, const std::string& payload, uint32_t workers);
    Request(const Request&) = delete;
    Request& operator=(const Request&) = delete;
    /// Stops the workers that are still busy with it.
    ~Request();

    uint64_t number() const { return number_; }

    /// None of these waits for anything.
    struct Listener {
      std::function<void(uint32_t from, Kind kind, std::string payload)> on_message;
      std::function<void(uint32_t from, const Error& error)> on_failure;
    };
    /// The listener is told of all that has arrived, and of all that does until `work` is done.
    void listening(Listener listener, const std::function<void()>& work);

    /// Waits for the answers, and returns those of `done`.
    std::vector<std::string> wait();
    /// The same, but it throws the first failure.
    std::vector<std::string> answers();
    /// Waits for the answers for a moment only. Returns whether all are there.
    bool linger();
    void stop();

   private:
    friend class Master;
    struct Early {
      uint32_t from;
      Kind kind;
      std::string payload;
    };
    void take(uint32_t from, Kind kind, std::string payload);

    Master& master_;
    const uint32_t workers_;
    uint64_t number_ = 0;
    uint32_t unanswered_;
    std::map<uint32_t, std::string> answers_;
    std::vector<std::pair<uint32_t, Error>> failures_;
    std::optional<Listener> listener_;
    std::vector<Early> early_;
    bool has_listened_ = false;
    Wakeup answered_;
  };

  /// Throws if a worker runs another build.
  explicit Master(std::unique_ptr<Transport> transport);
  Master(const Master&) = delete;
  Master& operator=(const Master&) = delete;
  ~Master() { dismiss(); }

  uint32_t workers() const { return transport_->size() - 1; }
  Transport& transport() const { return *transport_; }
  /// For a message that has no answer.
  void tell_all(Envelope envelope) const;

 private:
  void greet();
  void dismiss();

  std::mutex mutex_;
  std::map<uint64_t, Request*> requests_;
  uint64_t last_number_ = 0;
  std::unique_ptr<Transport> transport_;
};

}  // namespace asterism::job
