#pragma once

#include <mutex>
#include <string>
#include <string_view>

namespace asterism::cli {

/// Standard error. It escapes what a terminal would obey, since messages quote the user's data. Safe to use from
/// many threads.
class Messages {
 public:
  void set_quiet(bool quiet) { quiet_ = quiet; }

  /// These two are shown under `--quiet` too.
  void error(std::string_view text) { print("asterism: ", text); }
  void report(std::string_view text) { print("", text); }

  void warning(std::string_view text);
  void note(std::string_view text);

  /// Whether show_status() shows anything.
  bool has_status_line() const;
  /// Rewrites the terminal's last line, which stays below all other messages. An empty text removes it.
  void show_status(std::string_view text);

 private:
  void print(std::string_view label, std::string_view text);

  bool quiet_ = false;
  std::mutex mutex_;
  std::string status_;
};

}  // namespace asterism::cli
