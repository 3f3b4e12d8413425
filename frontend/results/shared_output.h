#pragma once

#include <chrono>
#include <cstddef>
#include <exception>
#include <functional>
#include <mutex>
#include <string>
#include <string_view>
#include <utility>

namespace asterism {

/// Passes pieces of text from many threads to one function, each piece whole. Small pieces are gathered into fewer
/// calls. Once the function has thrown, nothing more is written, so the output never has a gap.
class SharedOutput {
 public:
  explicit SharedOutput(std::function<void(std::string_view)> write) : write_(std::move(write)) {}

  /// `head` is written with what follows it. The first piece loses its first `separator_size` bytes.
  void start(std::string head, size_t separator_size = 0);
  void add(std::string_view piece);
  void finish(std::string_view tail);

 private:
  using Clock = std::chrono::steady_clock;

  void flush(std::string_view then);

  std::function<void(std::string_view)> write_;
  std::mutex mutex_;
  std::string gathered_;
  size_t separator_size_ = 0;
  Clock::time_point last_write_;
  std::exception_ptr failure_;
};

}  // namespace asterism
