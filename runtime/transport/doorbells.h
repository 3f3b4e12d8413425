#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

namespace asterism {

/// Lets the ranks on the master's host wake each other for a message, which MPI cannot do without spinning. Without
/// shared memory a rank can still ring its own bell. Safe to use from many threads.
class Doorbells {
 public:
  Doorbells(uint32_t rank, uint32_t ranks);
  Doorbells(const Doorbells&) = delete;
  Doorbells& operator=(const Doorbells&) = delete;
  ~Doorbells();

  /// Moves the bells to shared memory, and returns what other ranks need to `join`.
  std::string share();
  /// Does nothing on another host.
  void join(std::string_view invitation);
  /// Whether no message comes without a ring.
  bool reach_all() const;

  void ring(uint32_t rank);
  /// How often this rank's has rung.
  uint32_t rings() const;
  /// Returns at once if it has rung again since.
  void sleep(uint32_t seen_rings, std::chrono::nanoseconds longest);
  /// While a thread of this rank looks for messages itself, no ring wakes the sleeper.
  void note_polling(bool begins);

 private:
  struct alignas(64) Bell {
    std::atomic<uint32_t> rings{0};
    std::atomic<uint32_t> sleepers{0};
    std::atomic<uint32_t> pollers{0};
    // Only the first bell has these.
    std::atomic<uint32_t> members{0};
    std::atomic<uint64_t> token{0};
  };
  struct Invitation {
    int segment = -1;
    uint64_t token = 0;
  };

  Bell* attach(int segment) const;

  const uint32_t rank_;
  const uint32_t ranks_;
  const std::unique_ptr<Bell[]> private_;
  std::atomic<Bell*> bells_;
};

}  // namespace asterism
