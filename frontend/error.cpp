#include "frontend/error.h"

#include <fmt/core.h>

namespace asterism {
namespace {

constexpr uint64_t excerpt_radius = 80;

/// The part of the line around the column, with a caret on a second line.
std::string excerpt(const TextLocation& location) {
  const uint64_t first = location.column > excerpt_radius ? location.column - excerpt_radius : 1;
  std::string line = first > 1 ? "..." : "";
  std::string margin(line.size(), ' ');
  uint64_t column = 0;
  for (const char byte : location.line_text) {
    const auto code = static_cast<unsigned char>(byte);
    const bool starts_character = (code & 0xC0) != 0x80;
    column += starts_character ? 1 : 0;
    if (column < first) continue;
    if (column > location.column + excerpt_radius) {
      line += "...";
      break;
    }
    line += code < 0x20 || code == 0x7F ? ' ' : byte;
    if (starts_character && column < location.column) margin += ' ';
  }
  return fmt::format("\n  {}\n  {}^", line, margin);
}

}  // namespace

std::string Error::describe() const {
  if (!location_) return what();
  std::string place = location_->file;
  if (location_->line != 0) place += fmt::format("{}{}", place.empty() ? "" : ":", location_->line);
  if (location_->column != 0) place += fmt::format(":{}", location_->column);
  return fmt::format("{}: {}{}", place, what(), location_->line_text.empty() ? "" : excerpt(*location_));
}

}  // namespace asterism
