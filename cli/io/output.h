#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>

#include "cli/io/descriptor.h"
#include "cli/io/staged_file.h"

namespace asterism::cli {

/// Where results go. It has no buffer, so pieces should be large. A regular file appears or changes only on
/// commit(); a device or a pipe is written directly.
class Output {
 public:
  /// An empty path and "-" are standard output.
  explicit Output(const std::string& path = {});

  /// Throws an I/O error if the write fails, and `cancelled` if the reader has left or the user interrupts.
  void write(std::string_view bytes);
  void commit();

  /// From now on, waiting for a slow reader ends with a limit error after that long.
  void set_timeout(std::optional<double> seconds);

  /// Takes back what was written after `size()` had that value, if the output is a regular file.
  void shrink_to(uint64_t size);
  uint64_t size() const { return size_; }

  int descriptor() const { return staged_ ? staged_->descriptor() : direct_.number(); }

 private:
  using Clock = std::chrono::steady_clock;

  void open_path(const std::filesystem::path& path);
  void share(int descriptor);
  void wait_for_reader() const;
  [[noreturn]] void fail(std::error_code cause) const;

  std::string name_;
  std::optional<StagedFile> staged_;
  Descriptor direct_;
  uint64_t size_ = 0;
  std::optional<Clock::time_point> deadline_;
};

/// In columns, and 0 for what is no terminal.
size_t terminal_width(int descriptor);

/// Turns the signals of a failed write into errors, and keeps files from taking the place of a closed standard stream.
void prepare_standard_streams();

}  // namespace asterism::cli
