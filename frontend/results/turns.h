#pragma once

#include <atomic>
#include <cstdint>
#include <exception>
#include <mutex>

namespace asterism {

/// Lets threads work on consecutive parts at once, and finish them in order. After a failure no part gets its turn.
class Turns {
 public:
  /// Calls `work` with the next part, whose turn it must await.
  template <class Work>
  void take(Work work) {
    const uint32_t part = next_++;
    try {
      work(part);
      uint32_t own = part;
      turn_.compare_exchange_strong(own, part + 1);
    } catch (...) {
      std::call_once(failing_, [&] { failure_ = std::current_exception(); });
      turn_ = failed;
      turn_.notify_all();
      throw;
    }
    turn_.notify_all();
  }

  bool is_at(uint32_t part) const { return turn_ == part; }

  /// Throws what another part has thrown.
  void await(uint32_t part) const {
    for (uint32_t turn = turn_; turn != part; turn = turn_) {
      if (turn == failed) std::rethrow_exception(failure_);
      turn_.wait(turn);
    }
  }

 private:
  static constexpr uint32_t failed = UINT32_MAX;

  std::atomic<uint32_t> next_{0};
  std::atomic<uint32_t> turn_{0};
  std::once_flag failing_;
  std::exception_ptr failure_;
};

}  // namespace asterism
