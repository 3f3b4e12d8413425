#pragma once

#include <string>
#include <string_view>

#include "frontend/error.h"

namespace asterism::sparql {

/// The text of a query, and errors about places in it. It owns neither the text nor the file's name.
class QueryText {
 public:
  /// Drops a byte-order mark. Throws if the text is too long or is not UTF-8.
  QueryText(std::string_view text, std::string_view file);

  std::string_view text() const { return text_; }

  [[noreturn]] void fail(const char* place, const std::string& message, ErrorKind kind = ErrorKind::bad_input) const;

 private:
  std::string_view text_;
  std::string_view file_;
};

}  // namespace asterism::sparql
