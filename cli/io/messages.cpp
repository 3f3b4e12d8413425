#include "cli/io/messages.h"

#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "cli/io/output.h"
#include "frontend/text/terminal_text.h"

namespace asterism::cli {
namespace {

constexpr std::string_view erase_line = "\r\x1b[K";

/// There is nowhere to report a failure of this.
void write_to_standard_error(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

}  // namespace

void Messages::warning(std::string_view text) {
  if (!quiet_) print("asterism: warning: ", text);
}

void Messages::note(std::string_view text) {
  if (!quiet_) print("", text);
}

bool Messages::has_status_line() const {
  const char* const terminal = std::getenv("TERM");
  return !quiet_ && isatty(STDERR_FILENO) != 0 && (terminal == nullptr || std::string_view(terminal) != "dumb");
}

void Messages::show_status(std::string_view text) {
  if (!has_status_line()) return;
  const std::lock_guard lock(mutex_);
  if (text.empty() && status_.empty()) return;
  // A line that wraps cannot be erased.
  status_ = shorten_to_width(text, std::max<size_t>(terminal_width(STDERR_FILENO), 2) - 1);
  write_to_standard_error(std::string(erase_line) + status_);
}

void Messages::print(std::string_view label, std::string_view text) {
  const std::lock_guard lock(mutex_);
  std::string out(status_.empty() ? "" : erase_line);
  out += label;
  for (size_t start = 0; start < text.size();) {
    const size_t end = std::min(text.find('\n', start), text.size());
    out.append(escape_for_terminal(text.substr(start, end - start))).append("\n");
    start = end + 1;
  }
  write_to_standard_error(out + status_);
}

}  // namespace asterism::cli
