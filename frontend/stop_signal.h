#pragma once

#include <atomic>
#include <cstdint>

#include "frontend/error.h"

namespace asterism {

/// Tells long work to stop. Raising it is safe from any thread and from a signal handler; the first reason stays.
class StopSignal {
 public:
  enum class Reason : uint8_t { none, cancelled, timeout };

  void raise(Reason reason = Reason::cancelled) {
    Reason expected = Reason::none;
    reason_.compare_exchange_strong(expected, reason);
  }
  bool raised() const { return reason_.load(std::memory_order_relaxed) != Reason::none; }

  /// Throws once the signal is raised.
  void check() const {
    if (raised()) throw_reason();
  }

 private:
  [[noreturn, gnu::noinline]] void throw_reason() const {
    if (reason_.load() == Reason::timeout) throw Error::shortage("the time limit was reached");
    throw Error(ErrorKind::cancelled, "cancelled");
  }

  std::atomic<Reason> reason_{Reason::none};
};

}  // namespace asterism
