#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "frontend/rdf/leniency.h"
#include "frontend/rdf/xml/canonical_xml.h"

namespace asterism {

/// Writes a document again from expat's events, in a form that raptor2 reads rightly: without a DTD, with entities,
/// default attributes and relative IRIs written out, with XML literals as text, and with text_marks.h. Each tag stays
/// on its line. It throws where raptor2 would drop or change something without a word.
class XmlRewriter {
 public:
  /// `tolerate` warns, or throws an Error.
  XmlRewriter(const std::string& base, std::function<void(Leniency)> tolerate)
      : tolerate_(std::move(tolerate)), open_{{.base = std::make_shared<const std::string>(base)}} {}

  /// For the next element. Either may be null.
  void declare_namespace(const char* prefix, const char* iri);
  void start_element(const XmlName& name, const char** attributes, uint64_t line);
  void end_element(const XmlName& name, uint64_t line);
  void add_text(std::string_view text, uint64_t line);
  /// A comment or a processing instruction, which counts only in an XML literal.
  void add_remark(std::string_view markup);

  size_t depth() const { return open_.size() - 1 + literal_.depth(); }
  /// What has been written, for the caller to empty.
  std::string& output() { return out_; }

 private:
  enum class Content : uint8_t { root, nodes, properties, nothing, text_or_node, text, xml };
  struct Element {
    Content content = Content::root;
    std::string language;
    std::shared_ptr<const std::string> base;
  };

  static Content content_of_property(const char** attributes);
  bool in_literal() const { return open_.back().content == Content::xml; }
  Element open_child(const XmlName& name, const char** attributes);
  void write_attributes(const char** attributes, const Element& element);
  std::string_view trimmed_iri(std::string_view iri) const;
  bool is_lang_string(const XmlName& name, std::string_view value, const Element& element) const;
  void go_to_line(uint64_t line);

  std::function<void(Leniency)> tolerate_;
  std::vector<Element> open_;  ///< After one that stands for the document.
  CanonicalXml literal_;
  std::string declarations_;
  std::string out_;
  uint64_t line_ = 1;
};

}  // namespace asterism
