#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "frontend/error.h"
#include "frontend/rdf/document.h"
#include "frontend/rdf/xml/entity_references.h"
#include "frontend/rdf/xml/xml_rewriter.h"

struct XML_ParserStruct;

namespace asterism {

/// Reads XML with expat, and passes on what XmlRewriter makes of it. raptor2 bounds neither entity expansion nor
/// nesting, drops an external entity without a word, and knows no columns.
class XmlGuard {
 public:
  using Consumer = std::function<void(std::string_view bytes)>;

  /// Warnings have only their line and column.
  XmlGuard(const std::string& base, bool is_strict, WarningHandler warn, Consumer consume);
  XmlGuard(const XmlGuard&) = delete;
  XmlGuard& operator=(const XmlGuard&) = delete;
  ~XmlGuard();

  /// Takes the document's next bytes, and passes on all that are checked by now. A fault has only its line and column,
  /// and nothing may be fed after it.
  std::optional<Error> feed(std::string_view bytes, bool is_last);

 private:
  /// An exception must not pass through expat.
  template <class Action>
  static void call_back(void* self, Action action);
  void set_handlers();
  void set_entity_handlers();
  void pass_on();
  void on_start(const char** attributes);
  void on_entity(bool is_external);
  void on_text(size_t size);
  void tolerate(Leniency leniency);
  void refuse(ErrorKind kind, const std::string& message);
  Error fault_here(ErrorKind kind, const std::string& message) const;
  Error explain_failure() const;

  XML_ParserStruct* parser_;
  bool is_strict_;
  WarningHandler warn_;
  std::set<Leniency> tolerated_;
  Consumer consume_;
  XmlRewriter rewriter_;
  EntityReferences references_;
  bool checks_references_ = false;
  std::exception_ptr failure_;
  std::optional<Error> fault_;
  uint64_t bytes_fed_ = 0;
  uint64_t attribute_bytes_ = 0;
  size_t text_bytes_ = 0;
  size_t entities_ = 0;
};

}  // namespace asterism
