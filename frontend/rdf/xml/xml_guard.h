#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "frontend/error.h"

struct XML_ParserStruct;

namespace asterism {

/// Checks XML with expat before raptor2 sees it. raptor2 bounds neither entity expansion nor nesting, drops an external
/// entity without a word, and knows no columns.
class XmlGuard {
 public:
  XmlGuard();
  XmlGuard(const XmlGuard&) = delete;
  XmlGuard& operator=(const XmlGuard&) = delete;
  ~XmlGuard();

  /// Takes the document's next bytes. A fault has only its line and column, and nothing may be fed after it.
  std::optional<Error> feed(std::string_view bytes, bool is_last);

 private:
  void on_start(const char** attributes);
  void on_entity(bool is_external);
  void on_text(size_t size);
  void refuse(ErrorKind kind, const std::string& message);
  Error fault_here(ErrorKind kind, const std::string& message) const;
  Error explain_failure() const;

  XML_ParserStruct* parser_;
  std::optional<Error> fault_;
  uint64_t bytes_fed_ = 0;
  uint64_t attribute_bytes_ = 0;
  size_t text_bytes_ = 0;
  size_t depth_ = 0;
  size_t entities_ = 0;
};

}  // namespace asterism
