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

constexpr size_t xml_piece_size = size_t{256} << 10;

XmlGuard& guard_of(void* user_data) { return *static_cast<XmlGuard*>(user_data); }

std::string expansion_message() {
  return fmt::format("XML entities or default attributes expand the document past the limit of {} times its size",
                     rdf_limits::xml_expansion_factor);
}

[[noreturn]] void throw_undeclared(std::string_view name) {
  throw Error(ErrorKind::bad_input,
              fmt::format("the entity '{}' is not declared in this file, and no external DTD is read", name));
}

}  // namespace

XmlGuard::XmlGuard(const std::string& base, bool is_strict, WarningHandler warn, Consumer consume)
    : parser_(XML_ParserCreateNS("UTF-8", XmlName::separator)),
      is_strict_(is_strict),
      warn_(std::move(warn)),
      consume_(std::move(consume)),
      rewriter_(base, [this](Leniency leniency) { tolerate(leniency); }) {
  if (parser_ == nullptr) throw std::bad_alloc();
  XML_SetUserData(parser_, this);
  XML_SetBillionLaughsAttackProtectionMaximumAmplification(parser_, rdf_limits::xml_expansion_factor);
  XML_SetBillionLaughsAttackProtectionActivationThreshold(parser_, rdf_limits::xml_free_expansion);
  // Otherwise expat would not look at the declarations after a parameter entity. It opens nothing by itself.
  XML_SetParamEntityParsing(parser_, XML_PARAM_ENTITY_PARSING_ALWAYS);
  XML_SetReturnNSTriplet(parser_, XML_TRUE);
  set_handlers();
}

template <class Action>
void XmlGuard::call_back(void* self, Action action) {
  XmlGuard& guard = guard_of(self);
  if (guard.fault_ || guard.failure_) return;
  try {
    try {
      action(guard, XML_GetCurrentLineNumber(guard.parser_));
    } catch (const Error& error) {
      guard.refuse(error.kind(), error.what());
    }
    if (guard.rewriter_.output().size() >= xml_piece_size) guard.pass_on();
  } catch (...) {
    guard.failure_ = std::current_exception();
    XML_StopParser(guard.parser_, XML_FALSE);
  }
}

void XmlGuard::set_handlers() {
  XML_SetStartNamespaceDeclHandler(parser_, [](void* self, const char* prefix, const char* iri) {
    call_back(self, [&](XmlGuard& guard, uint64_t) {
      guard.attribute_bytes_ += iri != nullptr ? std::string_view(iri).size() : 0;
      guard.rewriter_.declare_namespace(prefix, iri);
    });
  });
  XML_SetStartElementHandler(parser_, [](void* self, const char* name, const char** attributes) {
    call_back(self, [&](XmlGuard& guard, uint64_t line) {
      guard.on_start(attributes);
      guard.rewriter_.start_element(XmlName(name), attributes, line);
    });
  });
  XML_SetEndElementHandler(parser_, [](void* self, const char* name) {
    call_back(self, [&](XmlGuard& guard, uint64_t line) { guard.rewriter_.end_element(XmlName(name), line); });
  });
  XML_SetCharacterDataHandler(parser_, [](void* self, const char* text, int size) {
    call_back(self, [&](XmlGuard& guard, uint64_t line) {
      guard.on_text(size);
      guard.rewriter_.add_text(std::string_view(text, size), line);
    });
  });
  XML_SetCommentHandler(parser_, [](void* self, const char* text) {
    call_back(self, [&](XmlGuard& guard, uint64_t) { guard.rewriter_.add_remark(fmt::format("<!--{}-->", text)); });
  });
  XML_SetProcessingInstructionHandler(parser_, [](void* self, const char* target, const char* data) {
    call_back(self, [&](XmlGuard& guard, uint64_t) {
      guard.rewriter_.add_remark(fmt::format("<?{}{}{}?>", target, *data != 0 ? " " : "", data));
    });
  });
  set_entity_handlers();
}

void XmlGuard::set_entity_handlers() {
  XML_SetStartDoctypeDeclHandler(parser_, [](void* self, const char*, const char* external, const char*, int) {
    guard_of(self).checks_references_ = external != nullptr;
  });
  XML_SetEntityDeclHandler(parser_, [](void* self, const char* name, int is_parameter, const char* value, int size,
                                       const char*, const char*, const char*, const char*) {
    call_back(self, [&](XmlGuard& guard, uint64_t) {
      guard.on_entity(value == nullptr);
      guard.checks_references_ |= is_parameter != 0;
      if (is_parameter == 0) guard.references_.declare(name, std::string_view(value, size));
    });
  });
  XML_SetSkippedEntityHandler(parser_, [](void* self, const char* name, int) {
    call_back(self, [&](XmlGuard&, uint64_t) { throw_undeclared(name); });
  });
  XML_SetNotationDeclHandler(parser_, [](void*, const char*, const char*, const char*, const char*) {});
  // Of what has no other handler, references stand in the defaults of attributes. It gets start tags on request.
  XML_SetDefaultHandlerExpand(parser_, [](void* self, const char* text, int size) {
    call_back(self, [markup = std::string_view(text, size)](XmlGuard& guard, uint64_t) {
      if (!guard.checks_references_) return;
      if (const auto name = guard.references_.first_undeclared(markup)) throw_undeclared(*name);
    });
  });
}

XmlGuard::~XmlGuard() { XML_ParserFree(parser_); }

void XmlGuard::pass_on() {
  std::string& bytes = rewriter_.output();
  if (!bytes.empty() && !fault_) consume_(bytes);
  bytes.clear();
}

std::optional<Error> XmlGuard::feed(std::string_view bytes, bool is_last) {
  bytes_fed_ += bytes.size();
  const XML_Status status = XML_Parse(parser_, bytes.data(), static_cast<int>(bytes.size()), is_last);
  if (failure_) std::rethrow_exception(failure_);
  if (status != XML_STATUS_OK && !fault_) fault_ = explain_failure();
  if (fault_) return fault_;
  pass_on();
  const uint64_t parsed = is_last ? bytes_fed_ : std::max<XML_Index>(XML_GetCurrentByteIndex(parser_), 0);
  if (bytes_fed_ - parsed <= rdf_limits::xml_tag_bytes) return std::nullopt;
  return fault_here(ErrorKind::limit, fmt::format("a tag or comment is longer than the limit of {} MiB",
                                                  rdf_limits::xml_tag_bytes >> 20));
}

void XmlGuard::on_start(const char** attributes) {
  text_bytes_ = 0;
  if (checks_references_) XML_DefaultCurrent(parser_);
  if (rewriter_.depth() >= rdf_limits::nesting) {
    refuse(ErrorKind::limit, fmt::format("elements are nested deeper than the limit of {}", rdf_limits::nesting));
  }
  for (; *attributes != nullptr; ++attributes) attribute_bytes_ += std::string_view(*attributes).size();
  if (attribute_bytes_ > std::max(rdf_limits::xml_free_expansion, rdf_limits::xml_expansion_factor * bytes_fed_)) {
    refuse(ErrorKind::limit, expansion_message());
  }
}

void XmlGuard::on_entity(bool is_external) {
  if (is_external) throw Error(ErrorKind::bad_input, "external entities are not read");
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

void XmlGuard::tolerate(Leniency leniency) {
  if (is_strict_) throw Error(ErrorKind::bad_input, leniency_error(leniency));
  if (tolerated_.insert(leniency).second) warn_(fault_here(ErrorKind::bad_input, leniency_warning(leniency)));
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
