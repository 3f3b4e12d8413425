#include "frontend/text/text_cursor.h"

#include <algorithm>
#include <cstring>

#include "frontend/text/ascii.h"
#include "frontend/text/byte_search.h"
#include "frontend/text/utf8.h"

namespace asterism {
namespace {

constexpr size_t longest_quoted_line = 8192;

uint64_t count_line_feeds(std::string_view text) {
  constexpr size_t block = 255 * sizeof(ByteVector);  // No counter of one byte overflows within it.
  uint64_t count = 0;
  for (; text.size() >= block; text.remove_prefix(block)) {
    ByteVector counts{};
    for (size_t i = 0; i < block; i += sizeof(ByteVector)) {
      ByteVector bytes;
      std::memcpy(&bytes, text.data() + i, sizeof bytes);
      counts -= std::bit_cast<ByteVector>(bytes == '\n');
    }
    for (size_t i = 0; i < sizeof(ByteVector); ++i) count += counts[i];
  }
  return count + std::count(text.begin(), text.end(), '\n');
}

/// The line as valid UTF-8 without C1 controls, with one character for each that the column counts.
std::string printable_line(std::string_view line) {
  std::string printable;
  while (!line.empty()) {
    const char32_t code = utf8::take(line).value_or(0xFFFD);
    utf8::append(printable, code >= 0x80 && code < 0xA0 ? 0xFFFD : code);
  }
  return printable;
}

}  // namespace

uint64_t count_line_ends(std::string_view text) {
  uint64_t count = count_line_feeds(text);
  for (size_t at = text.find('\r'); at != std::string_view::npos; at = text.find('\r', at + 1)) {
    if (at + 1 == text.size() || text[at + 1] != '\n') ++count;
  }
  return count;
}

TextLocation TextCursor::locate(const char* place) {
  if (place < at_) *this = TextCursor(text_);
  const char* start = place;
  while (start != at_ && !ascii::is_line_end(start[-1])) --start;
  if (start != at_) {
    line_ += count_line_ends({at_, start});
    if (*at_ == '\n' && at_ != text_.data() && at_[-1] == '\r') --line_;
    line_start_ = start;
    column_ = 1;
  }
  for (std::string_view rest(start, place); !rest.empty(); utf8::take(rest)) ++column_;
  at_ = place;

  TextLocation location{.line = line_, .column = column_};
  if (static_cast<size_t>(place - line_start_) < longest_quoted_line / 2) {
    const std::string_view line = text_.substr(line_start_ - text_.data(), longest_quoted_line);
    location.line_text = printable_line(line.substr(0, line.find_first_of("\r\n")));
  }
  return location;
}

}  // namespace asterism
