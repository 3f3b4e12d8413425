#include "frontend/rdf/xml/xml_guard.h"

#define XML_DTD  // Declares the bounds on entity expansion.
#include <expat.h>

#include <algorithm>
#include <new>
#include <utility>

#include <fmt/core.h>

#include "frontend/rdf/read_limits.h"
#include "frontend/text/utf8.h"

namespace asterism {
namespace {

/// raptor2 keeps a tag's length in one byte.
constexpr size_t longest_language_tag = 255;

bool may_be_property_attribute(std::string_view name) {
  return name != "rdf:about" && name != "rdf:resource" && name != "rdf:datatype" && name != "rdf:nodeID" &&
         !name.starts_with("xml:") && !name.starts_with("xmlns:");
}

XmlGuard& guard_of(void* user_data) { return *static_cast<XmlGuard*>(user_data); }

std::string expansion_message() {
  return fmt::format("XML entities or default attributes expand the document past the limit of {} times its size",
                     rdf_limits::xml_expansion_factor);
}

}  // namespace

XmlGuard::XmlGuard() : parser_(XML_ParserCreate("UTF-8")) {
  if (parser_ == nullptr) throw std::bad_alloc();
  XML_SetUserData(parser_, this);
  XML_SetBillionLaughsAttackProtectionMaximumAmplification(parser_, rdf_limits::xml_expansion_factor);
  XML_SetBillionLaughsAttackProtectionActivationThreshold(parser_, rdf_limits::xml_free_expansion);
  // Otherwise expat would not look at the declarations after a parameter entity. It opens nothing by itself.
  XML_SetParamEntityParsing(parser_, XML_PARAM_ENTITY_PARSING_ALWAYS);
  XML_SetElementHandler(
      parser_, [](void* self, const char*, const char** attributes) { guard_of(self).on_start(attributes); },
      [](void* self, const char*) { guard_of(self).on_end(); });
  XML_SetCharacterDataHandler(parser_, [](void* self, const char*, int size) { guard_of(self).on_text(size); });
  XML_SetCdataSectionHandler(
      parser_, [](void* self) { guard_of(self).in_cdata_ = true; },
      [](void* self) { guard_of(self).in_cdata_ = false; });
  XML_SetEntityDeclHandler(parser_, [](void* self, const char*, int, const char* value, int, const char*, const char*,
                                       const char*, const char*) { guard_of(self).on_entity(value == nullptr); });
  XML_SetSkippedEntityHandler(parser_, [](void* self, const char* name, int) {
    guard_of(self).refuse(ErrorKind::bad_input,
                          fmt::format("the entity {} is not declared in this file, and no external DTD is read", name));
  });
}

XmlGuard::~XmlGuard() { XML_ParserFree(parser_); }

std::optional<Error> XmlGuard::feed(std::string_view bytes, bool is_last, const Consumer& consume) {
  held_ += bytes;
  bytes_fed_ += bytes.size();
  if (XML_Parse(parser_, bytes.data(), static_cast<int>(bytes.size()), is_last) != XML_STATUS_OK && !fault_) {
    fault_ = explain_failure();
  }
  if (fault_) return fault_;
  std::string_view rest = held_;
  const auto pass_on = [&](uint64_t end, std::string_view language) {
    const uint64_t begin = bytes_fed_ - rest.size();
    if (end <= begin) return;
    consume(rest.substr(0, end - begin), language);
    rest.remove_prefix(end - begin);
  };
  for (const TagWithLanguage& tag : tags_) {
    pass_on(tag.begin, {});
    pass_on(tag.end, tag.language);
  }
  pass_on(is_last ? bytes_fed_ : std::max<XML_Index>(XML_GetCurrentByteIndex(parser_), 0), {});
  tags_.clear();
  held_.erase(0, held_.size() - rest.size());
  // libxml2 holds a CDATA section whole, and refuses a long one.
  if (in_cdata_) consume("]]><![CDATA[", {});
  if (held_.size() <= rdf_limits::xml_tag_bytes) return std::nullopt;
  return fault_here(ErrorKind::limit, fmt::format("a tag or comment is longer than the limit of {} MiB",
                                                  rdf_limits::xml_tag_bytes >> 20));
}

void XmlGuard::on_start(const char** attributes) {
  text_bytes_ = 0;
  if (open_.size() > rdf_limits::nesting) {
    refuse(ErrorKind::limit, fmt::format("elements are nested deeper than the limit of {}", rdf_limits::nesting));
  }
  OpenElement element{open_.back().language};
  for (; *attributes != nullptr; attributes += 2) {
    const std::string_view name = attributes[0];
    const std::string_view value = attributes[1];
    attribute_bytes_ += name.size() + value.size();
    if (name == "xml:lang") element.language = value;
    element.has_property_attributes |= may_be_property_attribute(name);
  }
  if (element.language.size() > longest_language_tag)
    refuse(ErrorKind::bad_input, "xml:lang does not hold a language tag");
  open_.push_back(std::move(element));
  note_language_of_tag();
  if (attribute_bytes_ > std::max(rdf_limits::xml_free_expansion, rdf_limits::xml_expansion_factor * bytes_fed_)) {
    refuse(ErrorKind::limit, expansion_message());
  }
}

void XmlGuard::on_end() {
  note_language_of_tag();
  open_.pop_back();
}

/// raptor2 gives the property attributes of a node at its start tag, and those of an empty property at its end tag.
void XmlGuard::note_language_of_tag() {
  const OpenElement& element = open_.back();
  if (!element.has_property_attributes || element.language.empty()) return;
  const uint64_t begin = XML_GetCurrentByteIndex(parser_);
  tags_.push_back({begin, begin + XML_GetCurrentByteCount(parser_), element.language});
}

void XmlGuard::on_entity(bool is_external) {
  if (is_external) refuse(ErrorKind::bad_input, "external entities are not read");
  if (++entities_ > rdf_limits::xml_entities) {
    refuse(ErrorKind::limit, fmt::format("more entities are declared than the limit of {}", rdf_limits::xml_entities));
  }
}

void XmlGuard::on_text(size_t size) {
  text_bytes_ += size;
  if (text_bytes_ > rdf_limits::statement_bytes) {
    refuse(ErrorKind::limit,
           fmt::format("a text is longer than the limit of {} MiB", rdf_limits::statement_bytes >> 20));
  }
}

void XmlGuard::refuse(ErrorKind kind, const std::string& message) {
  if (fault_) return;
  fault_ = fault_here(kind, message);
  XML_StopParser(parser_, XML_FALSE);
}

Error XmlGuard::fault_here(ErrorKind kind, const std::string& message) const {
  return {kind, message,
          TextLocation{.line = XML_GetCurrentLineNumber(parser_), .column = XML_GetCurrentColumnNumber(parser_) + 1}};
}

Error XmlGuard::explain_failure() const {
  const XML_Error code = XML_GetErrorCode(parser_);
  if (code == XML_ERROR_AMPLIFICATION_LIMIT_BREACH) return fault_here(ErrorKind::limit, expansion_message());
  if (code == XML_ERROR_NO_MEMORY) return fault_here(ErrorKind::limit, "there is not enough memory for this XML");
  if (code == XML_ERROR_NO_ELEMENTS) return fault_here(ErrorKind::bad_input, "the XML ends before its root is closed");
  int offset = 0;
  int size = 0;
  const char* const context = XML_GetInputContext(parser_, &offset, &size);
  if (context != nullptr && offset < size) {
    std::string_view rest(context + offset, size - offset);
    if (!utf8::take(rest)) return fault_here(ErrorKind::bad_input, utf8::explain_invalid(context[offset]));
  }
  return fault_here(ErrorKind::bad_input, fmt::format("invalid XML: {}", XML_ErrorString(code)));
}

}  // namespace asterism
