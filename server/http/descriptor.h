#pragma once

#include <unistd.h>

#include <cerrno>
#include <string>
#include <system_error>
#include <utility>

#include "frontend/error.h"

namespace asterism::http {

/// Throws the failure of the last system call.
[[noreturn]] inline void throw_system_failure(const std::string& action) {
  const int code = errno;
  throw Error(ErrorKind::io, "cannot " + action + ": " + std::generic_category().message(code));
}

/// Owns a file descriptor.
class Descriptor {
 public:
  /// Takes the result of the system call that opens it, and throws if that failed.
  explicit Descriptor(int number) : number_(number) {
    if (number < 0) throw_system_failure("open a socket");
  }
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&&) = delete;
  ~Descriptor() {
    if (number_ >= 0) close(number_);
  }

  int get() const { return number_; }

 private:
  int number_;
};

}  // namespace asterism::http
