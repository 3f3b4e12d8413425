#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace asterism {

/// Writes a document again from expat's events, in a form that raptor2 reads rightly: without a DTD, with entities and
/// default attributes written out, and with text_marks.h. Each tag stays on its line. It throws where raptor2 would
/// drop or change something without a word.
class XmlRewriter {
 public:
  /// Between the namespace, the local name and the prefix in expat's names.
  static constexpr char name_separator = '\x01';

  /// For the next element. Either may be null.
  void declare_namespace(const char* prefix, const char* iri);
  void start_element(std::string_view name, const char** attributes, uint64_t line);
  void end_element(std::string_view name, uint64_t line);
  void add_text(std::string_view text, uint64_t line);
  void add_comment(std::string_view text);

  size_t depth() const { return open_.size() - 1; }
  /// What has been written, for the caller to empty.
  std::string& output() { return out_; }

 private:
  enum class Content : uint8_t { root, nodes, properties, text_or_node, text, xml };
  struct Element {
    Content content = Content::root;
    std::string language;
    bool base_has_query = false;
  };
  struct Name;

  Element open_child(const Name& name, const char** attributes);
  void write_attribute(const Name& name, std::string_view value, Element& element, bool in_xml);
  void go_to_line(uint64_t line);

  std::vector<Element> open_{1};  ///< After one that stands for the document.
  std::string declarations_;
  std::string out_;
  uint64_t line_ = 1;
};

}  // namespace asterism
