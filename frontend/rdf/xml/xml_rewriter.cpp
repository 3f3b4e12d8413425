#include "frontend/rdf/xml/xml_rewriter.h"

#include <algorithm>
#include <array>

#include <utility>
#include "frontend/error.h"
#include "frontend/rdf/xml/text_marks.h"

namespace asterism {
namespace {

using text_marks::Place;

constexpr std::string_view rdf_namespace = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
/// raptor2 keeps a tag's length in one byte.
constexpr size_t longest_language_tag = 255;

[[noreturn]] void refuse_stray_text() {
  throw Error(ErrorKind::bad_input, "text stands where RDF/XML allows only elements or nothing");
}

}  // namespace

struct XmlRewriter::Name {
  explicit Name(std::string_view parts) : local(parts) {
    if (const size_t first = parts.find(name_separator); first != std::string_view::npos) {
      const size_t second = std::min(parts.find(name_separator, first + 1), parts.size());
      space = parts.substr(0, first);
      local = parts.substr(first + 1, second - first - 1);
      prefix = parts.substr(std::min(second + 1, parts.size()));
    }
  }

  void write(std::string& out) const { (prefix.empty() ? out : out.append(prefix).append(":")).append(local); }
  /// The RDF of 1999 needed no prefix.
  bool is_rdf(std::string_view term) const { return local == term && (space.empty() || space == rdf_namespace); }
  bool is_xml(std::string_view term) const { return local == term && prefix == "xml"; }
  bool has_literal_value() const {
    constexpr std::array syntax{"about", "resource", "datatype", "ID", "nodeID", "parseType", "type", "bagID"};
    return prefix != "xml" && std::ranges::none_of(syntax, [&](const char* term) { return is_rdf(term); });
  }

  std::string_view space, local, prefix;
};

void XmlRewriter::go_to_line(uint64_t line) {
  if (line > line_) out_.append(line - std::exchange(line_, line), '\n');
}

void XmlRewriter::declare_namespace(const char* prefix, const char* iri) {
  declarations_.append(prefix != nullptr ? " xmlns:" : " xmlns").append(prefix != nullptr ? prefix : "").append("=\"");
  text_marks::append_marked(declarations_, iri != nullptr ? iri : "", Place::plain_attribute);
  declarations_ += '"';
}

XmlRewriter::Element XmlRewriter::open_child(const Name& name, const char** attributes) {
  Element& parent = open_.back();
  Element child = parent;
  switch (parent.content) {
    case Content::root: child.content = name.is_rdf("RDF") ? Content::nodes : Content::properties; break;
    case Content::text_or_node: parent.content = Content::nodes; [[fallthrough]];
    case Content::nodes: child.content = Content::properties; break;
    case Content::properties: child.content = Content::text_or_node; break;
    case Content::text: refuse_stray_text();
    case Content::xml: return child;
  }
  for (; *attributes != nullptr; attributes += 2) {
    const Name attribute(attributes[0]);
    const std::string_view value = attributes[1];
    if (attribute.is_xml("lang")) child.language = value;
    if (attribute.is_xml("base")) child.base_has_query = value.substr(0, value.find('#')).find('?') != value.npos;
  }
  if (child.language.size() > longest_language_tag) {
    throw Error(ErrorKind::bad_input, "xml:lang does not hold a language tag");
  }
  return child;
}

void XmlRewriter::write_attribute(const Name& name, std::string_view value, Element& element, bool in_xml) {
  name.write(out_.append(" "));
  out_ += "=\"";
  if (in_xml) {
    text_marks::append_marked(out_, value, Place::attribute_in_xml_literal);
  } else if (name.has_literal_value()) {
    text_marks::append_marked(out_, value, Place::property_attribute);
    text_marks::append_language(out_, element.language);
  } else {
    text_marks::append_marked(out_, value, Place::plain_attribute);
    const bool keeps_query = name.is_rdf("ID") || value.empty() || value.front() == '#';
    if (element.base_has_query && keeps_query && name.prefix != "xml") {
      throw Error(ErrorKind::bad_input, "a reference to an xml:base that has a query is not supported");
    }
  }
  out_ += '"';
  if (element.content != Content::text_or_node || name.prefix == "xml") return;
  if (name.is_rdf("parseType")) {
    element.content = value == "Resource" ? Content::properties : value == "Collection" ? Content::nodes : Content::xml;
  } else if (!name.is_rdf("ID") && !name.is_rdf("datatype") && !name.space.empty() && !name.prefix.starts_with("xml")) {
    element.content = Content::nodes;
  }
}

void XmlRewriter::start_element(std::string_view name, const char** attributes, uint64_t line) {
  const Name parts(name);
  const bool in_xml = open_.back().content == Content::xml;
  Element element = open_child(parts, attributes);
  if (depth() == 0) go_to_line(line);
  parts.write(out_.append("<"));
  go_to_line(line);
  out_ += declarations_;
  declarations_.clear();
  for (; *attributes != nullptr; attributes += 2) write_attribute(Name(attributes[0]), attributes[1], element, in_xml);
  out_ += '>';
  open_.push_back(std::move(element));
}

void XmlRewriter::end_element(std::string_view name, uint64_t line) {
  Name(name).write(out_.append("</"));
  go_to_line(line);
  out_ += '>';
  open_.pop_back();
}

void XmlRewriter::add_text(std::string_view text, uint64_t line) {
  if (text == "\n" && line >= line_) return go_to_line(line_ + 1);
  Content& content = open_.back().content;
  if (content < Content::text && text.find_first_not_of(" \t\r\n") != std::string_view::npos) {
    if (content != Content::text_or_node) refuse_stray_text();
    content = Content::text;
  }
  text_marks::append_marked(out_, text, Place::text);
}

void XmlRewriter::add_comment(std::string_view text) {
  if (open_.back().content != Content::xml) return;
  text_marks::append_marked(out_.append("<!--"), text, Place::comment);
  out_ += "-->";
  line_ += std::ranges::count(text, '\n');
}

}  // namespace asterism
