#include "frontend/rdf/quoted_excerpt.h"

#include <fmt/core.h>

#include "frontend/text/utf8.h"

namespace asterism {

std::string quoted_excerpt(std::string_view text, size_t most_bytes) {
  std::string excerpt = "'";
  while (!text.empty() && excerpt.size() < most_bytes) {
    const char32_t code = utf8::take(text).value_or(0xFFFD);
    if (code < ' ' || (code >= 0x7F && code <= 0xA0)) {
      excerpt += fmt::format("\\u{:04X}", static_cast<uint32_t>(code));
    } else {
      utf8::append(excerpt, code);
    }
  }
  return excerpt + (text.empty() ? "'" : "...'");
}

}  // namespace asterism
