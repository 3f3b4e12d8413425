#pragma once

#include <chrono>
#include <cstdint>
#include <string_view>

#include "cli/io/messages.h"

namespace asterism::cli {

/// Shows how far a load is on the terminal's last line, for as long as it lives.
class LoadProgress {
 public:
  explicit LoadProgress(Messages& messages) : messages_(messages) {}
  LoadProgress(const LoadProgress&) = delete;
  LoadProgress& operator=(const LoadProgress&) = delete;
  ~LoadProgress() { messages_.show_status(""); }

  /// `total` is 0 where the size is unknown.
  void show_reading(uint64_t bytes, uint64_t total);
  void show_step(std::string_view step);

  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;

  Messages& messages_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point next_drawing_ = start_;
};

}  // namespace asterism::cli
