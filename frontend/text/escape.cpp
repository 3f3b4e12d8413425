#include "frontend/text/escape.h"

namespace asterism {

void append_quoted(std::string& out, std::string_view text) {
  const auto is_special = [](auto c) { return (c < ' ') | (c == '"') | (c == '\\') | (c == 0x7F); };
  out += '"';
  append_escaped(out, text, is_special, [&](const char* special) {
    switch (*special) {
      case '"': out += "\\\""; break;
      case '\\': out += "\\\\"; break;
      case '\b': out += "\\b"; break;
      case '\f': out += "\\f"; break;
      case '\n': out += "\\n"; break;
      case '\r': out += "\\r"; break;
      case '\t': out += "\\t"; break;
      default: append_unicode_escape(out, *special);
    }
  });
  out += '"';
}

}  // namespace asterism
