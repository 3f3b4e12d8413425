#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <limits>

namespace asterism::http {

/// A moment by which something must have happened. By default it never comes.
class Deadline {
 public:
  Deadline() = default;
  static Deadline in(double seconds) { return Deadline(now() + seconds); }

  bool has_passed() const { return now() >= at_; }
  /// As poll(2) takes them.
  int milliseconds_left() const {
    return static_cast<int>(std::clamp<double>(std::ceil((at_ - now()) * 1000), 0, std::numeric_limits<int>::max()));
  }

 private:
  explicit Deadline(double at) : at_(at) {}
  static double now() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
  }

  double at_ = std::numeric_limits<double>::infinity();
};

}  // namespace asterism::http
