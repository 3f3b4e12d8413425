#include "frontend/sparql/tokens/query_text.h"

#include <fmt/core.h>

#include <utility>

#include "frontend/sparql/query_limits.h"
#include "frontend/text/text_cursor.h"
#include "frontend/text/utf8.h"

namespace asterism::sparql {

QueryText::QueryText(std::string_view text, std::string_view file) : text_(text.empty() ? "" : text), file_(file) {
  if (text_.size() > query_limits::text_bytes) {
    throw Error(ErrorKind::limit,
                fmt::format("the query is longer than the limit of {} MiB", query_limits::text_bytes >> 20),
                TextLocation{.file = std::string(file)});
  }
  if (text_.starts_with(utf8::byte_order_mark)) text_.remove_prefix(utf8::byte_order_mark.size());
  if (const char* invalid = utf8::find_invalid(text_)) fail(invalid, utf8::explain_invalid(*invalid));
}

void QueryText::fail(const char* place, const std::string& message, ErrorKind kind) const {
  TextLocation location = TextCursor(text_).locate(place);
  location.file = file_;
  throw Error(kind, message, std::move(location));
}

}  // namespace asterism::sparql
