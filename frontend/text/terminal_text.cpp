#include "frontend/text/terminal_text.h"

#include <clocale>
#include <cstdint>
#include <cwchar>

#include <fmt/core.h>

#include "frontend/text/utf8.h"

namespace asterism {
namespace {

bool steers_terminal(char32_t c) {
  return c < ' ' || (c >= 0x7F && c < 0xA0) || c == 0x61C || c == 0x200E || c == 0x200F ||
         (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
}

/// Removes the first character and returns its width.
size_t take_width(std::string_view& text) {
  const char32_t code = utf8::take(text).value_or(0xFFFD);
  if (code < 0x300) return 1;
  // The process's own locale may know only ASCII, and is not ours to change.
  static const auto unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  const auto before = uselocale(unicode);
  const int width = wcwidth(static_cast<wchar_t>(code));
  uselocale(before);
  return width < 0 ? 1 : width;
}

}  // namespace

std::string escape_for_terminal(std::string_view text) {
  std::string safe;
  safe.reserve(text.size());
  while (!text.empty()) {
    const char32_t code = utf8::take(text).value_or(0xFFFD);
    if (steers_terminal(code)) {
      safe += fmt::format("\\u{:04X}", static_cast<uint32_t>(code));
    } else {
      utf8::append(safe, code);
    }
  }
  return safe;
}

size_t display_width(std::string_view text) {
  size_t width = 0;
  while (!text.empty()) width += take_width(text);
  return width;
}

std::string shorten_to_width(std::string_view text, size_t width) {
  size_t left = display_width(text);
  if (left <= width) return std::string(text);
  // The end of an IRI says more than its start, so it gets two thirds.
  std::string_view tail = text;
  size_t head_width = 0;
  for (std::string_view next = tail;; tail = next) {
    const size_t more = take_width(next);
    if (head_width + more > (width - 1) / 3) break;
    head_width += more;
  }
  const std::string_view head = text.substr(0, text.size() - tail.size());
  for (left -= head_width; head_width + 1 + left > width;) left -= take_width(tail);
  return std::string(head).append("…").append(tail);
}

}  // namespace asterism
