#pragma once

#include <cstdint>
#include <mutex>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace asterism::python {

struct LoadProgress {
  std::string step;
  uint64_t bytes_read = 0;
  uint64_t total_bytes = 0;
};

/// What the engine's threads have to say, until one of Python's threads passes it on.
class Mailbox {
 public:
  void warn(std::string_view warning) {
    const std::lock_guard lock(mutex_);
    if (warnings_.size() < most_warnings) {
      warnings_.emplace_back(warning);
    } else {
      ++dropped_;
    }
  }
  std::vector<std::string> take_warnings() {
    const std::lock_guard lock(mutex_);
    if (dropped_ != 0) warnings_.push_back("and " + std::to_string(std::exchange(dropped_, 0)) + " more warnings");
    return std::exchange(warnings_, {});
  }

  void note_step(std::string_view step) {
    const std::lock_guard lock(mutex_);
    progress_.step = step;
  }
  void note_reading(uint64_t bytes_read, uint64_t total_bytes) {
    const std::lock_guard lock(mutex_);
    progress_ = {"", bytes_read, total_bytes};
  }
  LoadProgress progress() {
    const std::lock_guard lock(mutex_);
    return progress_;
  }

 private:
  static constexpr size_t most_warnings = 100;

  std::mutex mutex_;
  std::vector<std::string> warnings_;
  uint64_t dropped_ = 0;
  LoadProgress progress_;
};

}  // namespace asterism::python
