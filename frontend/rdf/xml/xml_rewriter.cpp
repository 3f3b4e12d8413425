#include "frontend/rdf/xml/xml_rewriter.h"

#include <algorithm>
#include <initializer_list>
#include <optional>
#include <utility>

#include <fmt/core.h>

#include "frontend/error.h"
#include "frontend/rdf/read_limits.h"
#include "frontend/rdf/xml/text_marks.h"
#include "frontend/text/iri.h"
#include "frontend/vocabulary.h"

namespace asterism {
namespace {

using text_marks::Place;

/// raptor2 keeps a tag's length in one byte.
constexpr size_t longest_language_tag = 255;

[[noreturn]] void refuse_rdfxml(const std::string& message) { throw Error(ErrorKind::bad_input, message); }

bool is_rdf_among(const XmlName& name, std::initializer_list<std::string_view> terms) {
  return std::ranges::any_of(terms, [&](std::string_view term) { return name.is_rdf(term); });
}

}  // namespace

std::string_view XmlRewriter::trimmed_iri(std::string_view iri) const {
  if (!iri.starts_with(' ') && !iri.ends_with(' ')) return iri;
  tolerate_(Leniency::blanks_around_iri);
  iri.remove_prefix(std::min(iri.find_first_not_of(' '), iri.size()));
  return iri.substr(0, iri.find_last_not_of(' ') + 1);
}

/// raptor2 drops the language of a literal with any datatype, so this one is left out.
bool XmlRewriter::is_lang_string(const XmlName& name, std::string_view value, const Element& element) const {
  if (element.content != Content::text || !name.is_rdf("datatype")) return false;
  if (resolve_iri(*element.base, trimmed_iri(value)) != vocabulary::rdf_lang_string) return false;
  if (element.language.empty()) tolerate_(Leniency::lang_string_without_language);
  return true;
}

void XmlRewriter::go_to_line(uint64_t line) {
  if (line > line_) out_.append(line - std::exchange(line_, line), '\n');
}

void XmlRewriter::declare_namespace(const char* prefix, const char* iri) {
  if (in_literal()) return;
  declarations_.append(prefix != nullptr ? " xmlns:" : " xmlns").append(prefix != nullptr ? prefix : "").append("=\"");
  text_marks::append_marked(declarations_, trimmed_iri(iri != nullptr ? iri : ""), Place::plain_attribute);
  declarations_ += '"';
}

XmlRewriter::Content XmlRewriter::content_of_property(const char** attributes) {
  Content content = Content::text_or_node;
  bool has_datatype = false;
  bool has_object = false;
  std::optional<std::string_view> parse_type;
  for (; *attributes != nullptr; attributes += 2) {
    const XmlName name(attributes[0]);
    if (name.is_rdf("parseType")) {
      parse_type = attributes[1];
    } else if (name.is_rdf("datatype")) {
      has_datatype = true;
    } else if (!name.is_rdf("ID") && !name.space.empty() && !name.prefix.starts_with("xml")) {
      content = Content::nothing;
    }
    has_object |= is_rdf_among(name, {"resource", "nodeID"});
  }
  if (has_datatype && (has_object || parse_type)) refuse_rdfxml("rdf:datatype stands where the value is no plain text");
  if (parse_type == "Resource") return Content::properties;
  if (parse_type) return parse_type == "Collection" ? Content::nodes : Content::xml;
  return has_datatype && content != Content::nothing ? Content::text : content;
}

XmlRewriter::Element XmlRewriter::open_child(const XmlName& name, const char** attributes) {
  Element& parent = open_.back();
  Element child = parent;
  switch (parent.content) {
    case Content::root: child.content = name.is_rdf("RDF") ? Content::nodes : Content::properties; break;
    case Content::text_or_node: parent.content = Content::nodes; [[fallthrough]];
    case Content::nodes: child.content = Content::properties; break;
    case Content::properties:
      if (name.space.empty()) refuse_rdfxml(fmt::format("the property '{}' has no namespace", name.local));
      child.content = content_of_property(attributes);
      break;
    case Content::nothing:
    case Content::text:
    case Content::xml: refuse_rdfxml("an element stands where RDF/XML allows only text or nothing");
  }
  for (; *attributes != nullptr; attributes += 2) {
    const XmlName attribute(attributes[0]);
    if (attribute.is_xml("lang")) child.language = attributes[1];
    if (attribute.is_xml("base")) {
      child.base = std::make_shared<const std::string>(resolve_iri(*parent.base, trimmed_iri(attributes[1])));
    }
  }
  if (child.language.size() > longest_language_tag) refuse_rdfxml("xml:lang does not hold a language tag");
  return child;
}

void XmlRewriter::write_attributes(const char** attributes, const Element& element) {
  bool has_id = false;
  for (; *attributes != nullptr; attributes += 2) {
    const XmlName name(attributes[0]);
    if (name.is_xml("base") || is_lang_string(name, attributes[1], element)) continue;
    name.write(out_.append(" "));
    out_ += "=\"";
    if (is_rdf_among(name, {"about", "resource", "datatype", "type"})) {
      text_marks::append_marked(out_, resolve_iri(*element.base, trimmed_iri(attributes[1])), Place::plain_attribute);
    } else if (name.prefix == "xml" || is_rdf_among(name, {"ID", "bagID", "nodeID", "parseType"})) {
      text_marks::append_marked(out_, attributes[1], Place::plain_attribute);
      has_id |= is_rdf_among(name, {"ID", "bagID"});
    } else {
      text_marks::append_marked(out_, attributes[1], Place::property_attribute);
      text_marks::append_language(out_, element.language);
    }
    out_ += '"';
  }
  if (has_id) out_.append(" xml:base=\"").append(text_marks::wrap_base(*element.base)).append("\"");
}

void XmlRewriter::start_element(const XmlName& name, const char** attributes, uint64_t line) {
  if (in_literal()) return text_marks::append_marked(out_, literal_.start_tag(name, attributes), Place::xml_literal);
  Element element = open_child(name, attributes);
  if (depth() == 0) go_to_line(line);
  name.write(out_.append("<"));
  go_to_line(line);
  const size_t start = out_.size();
  out_ += declarations_;
  declarations_.clear();
  write_attributes(attributes, element);
  if (out_.size() - start > rdf_limits::xml_tag_bytes) {
    throw Error(ErrorKind::limit, fmt::format("a tag, with its escapes written out, is longer than the limit of {} MiB",
                                              rdf_limits::xml_tag_bytes >> 20));
  }
  out_ += '>';
  open_.push_back(std::move(element));
}

void XmlRewriter::end_element(const XmlName& name, uint64_t line) {
  if (literal_.depth() != 0) return text_marks::append_marked(out_, literal_.end_tag(name), Place::xml_literal);
  name.write(out_.append("</"));
  go_to_line(line);
  out_ += '>';
  open_.pop_back();
}

void XmlRewriter::add_text(std::string_view text, uint64_t line) {
  if (in_literal()) return text_marks::append_marked(out_, CanonicalXml::text(text), Place::xml_literal);
  if (text == "\n" && line >= line_) return go_to_line(line_ + 1);
  Content& content = open_.back().content;
  if (content < Content::text && text.find_first_not_of(" \t\r\n") != std::string_view::npos) {
    if (content != Content::text_or_node) refuse_rdfxml("text stands where RDF/XML allows only elements or nothing");
    content = Content::text;
  }
  text_marks::append_marked(out_, text, Place::text);
}

void XmlRewriter::add_remark(std::string_view markup) {
  if (in_literal()) text_marks::append_marked(out_, markup, Place::xml_literal);
}

}  // namespace asterism
