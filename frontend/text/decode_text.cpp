#include "frontend/text/decode_text.h"

#include <utility>

#include "frontend/error.h"
#include "frontend/text/streams/transcode.h"
#include "frontend/text/text_cursor.h"
#include "frontend/text/utf8.h"

namespace asterism {

std::string decode_text(std::string bytes, std::string_view file) {
  InputStream input = as_utf8(InputStream(std::string(file), std::move(bytes)));
  std::string text;
  for (size_t size = 1024; input.fill(text, text.size(), size);) size *= 2;
  if (const char* invalid = utf8::find_invalid(text)) {
    TextLocation location = TextCursor(text).locate(invalid);
    location.file = file;
    throw Error(ErrorKind::bad_input, utf8::explain_invalid(*invalid), std::move(location));
  }
  return text;
}

}  // namespace asterism
