#include "cli/io/load_progress.h"

#include <algorithm>

#include <fmt/core.h>

#include "cli/io/figures.h"

namespace asterism::cli {

void LoadProgress::show_reading(uint64_t bytes, uint64_t total) {
  constexpr std::chrono::milliseconds pause(100);
  constexpr uint64_t bar_width = 24;
  if (Clock::now() < next_drawing_) return;
  next_drawing_ = Clock::now() + pause;
  const std::string rate = byte_size(static_cast<uint64_t>(static_cast<double>(bytes) / std::max(seconds(), 0.1)));
  if (total == 0) return messages_.show_status(fmt::format("reading {}, {}/s", byte_size(bytes), rate));
  bytes = std::min(bytes, total);
  messages_.show_status(fmt::format("reading [{:<{}}] {:3}% of {}, {}/s", std::string(bytes * bar_width / total, '#'),
                                    bar_width, bytes * 100 / total, byte_size(total), rate));
}

void LoadProgress::show_step(std::string_view step) { messages_.show_status(fmt::format("{}...", step)); }

}  // namespace asterism::cli
