#pragma once

#include <cstdint>
#include <string_view>

#include "frontend/error.h"

namespace asterism {

/// Counts LF, CRLF and CR.
uint64_t count_line_ends(std::string_view text);

/// Finds the lines and columns of places in a text. Places that come in order cost one pass in all.
class TextCursor {
 public:
  explicit TextCursor(std::string_view text) : text_(text), at_(text.data()), line_start_(text.data()) {}

  /// Names no file. Of a very long line it gives only the start, or nothing if the place is not there.
  TextLocation locate(const char* place);

 private:
  std::string_view text_;
  const char* at_;
  const char* line_start_;
  uint64_t line_ = 1;
  uint64_t column_ = 1;
};

}  // namespace asterism
