#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/error.h"

struct XML_ParserStruct;

namespace asterism {

/// Checks XML with expat before raptor2 sees it. raptor2 bounds neither entity expansion nor nesting, drops an external
/// entity without a word, knows no columns, and forgets xml:lang on property attributes.
class XmlGuard {
 public:
  XmlGuard();
  XmlGuard(const XmlGuard&) = delete;
  XmlGuard& operator=(const XmlGuard&) = delete;
  ~XmlGuard();

  /// Takes checked bytes. Where `language` is not empty they are one tag, whose property attributes have that language.
  using Consumer = std::function<void(std::string_view bytes, std::string_view language)>;

  /// Takes the document's next bytes, and passes on all that are checked by now. A fault has only its line and column,
  /// and nothing may be fed after it.
  std::optional<Error> feed(std::string_view bytes, bool is_last, const Consumer& consume);

 private:
  struct OpenElement {
    std::string language;
    bool has_property_attributes = false;
  };
  /// Its offsets in the document.
  struct TagWithLanguage {
    uint64_t begin, end;
    std::string language;
  };

  void on_start(const char** attributes);
  void on_end();
  void note_language_of_tag();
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
  std::vector<OpenElement> open_{1};  ///< After one that stands for the document.
  std::vector<TagWithLanguage> tags_;
  std::string held_;  ///< The end of what was fed, which is not yet passed on.
  size_t entities_ = 0;
  bool in_cdata_ = false;
};

}  // namespace asterism
