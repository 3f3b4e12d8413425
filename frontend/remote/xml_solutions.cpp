// SPARQL Query Results XML Format.
#include <expat.h>

#include <exception>
#include <utility>

#include "frontend/remote/solution_reader.h"

namespace asterism::remote {
namespace {

class XmlReader final : public SolutionReader {
 public:
  explicit XmlReader(SolutionBuilder& builder) : builder_(builder) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), &handle<&XmlReader::open>, &handle<&XmlReader::close>);
    XML_SetCharacterDataHandler(parser_.get(), &handle<&XmlReader::add_text>);
    XML_SetStartDoctypeDeclHandler(parser_.get(), &handle<&XmlReader::refuse_doctype>);
  }

  void feed(std::string_view bytes) override { parse(bytes, false); }

  void finish() override {
    parse({}, true);
    if (!has_results_) throw MalformedResult{"the XML has no results element"};
  }

 private:
  static constexpr char namespace_end = ' ';

  /// An exception cannot pass through expat.
  template <auto Handler, class... Arguments>
  static void handle(void* self, Arguments... arguments) noexcept {
    auto& reader = *static_cast<XmlReader*>(self);
    try {
      if (!reader.failure_) (reader.*Handler)(arguments...);
    } catch (...) {
      reader.failure_ = std::current_exception();
      XML_StopParser(reader.parser_.get(), XML_FALSE);
    }
  }

  static std::string_view local_name(std::string_view name) { return name.substr(name.rfind(namespace_end) + 1); }

  static std::string attribute(const XML_Char** attributes, std::string_view name) {
    for (; *attributes != nullptr; attributes += 2) {
      if (local_name(attributes[0]) == name) return attributes[1];
    }
    return {};
  }

  void parse(std::string_view bytes, bool is_last) {
    const XML_Status status = XML_Parse(parser_.get(), bytes.data(), static_cast<int>(bytes.size()), is_last ? 1 : 0);
    if (failure_) std::rethrow_exception(failure_);
    if (status != XML_STATUS_OK)
      throw MalformedResult{std::string("XML: ") + XML_ErrorString(XML_GetErrorCode(parser_.get()))};
  }

  void open(const XML_Char* element, const XML_Char** attributes) {
    const std::string_view name = local_name(element);
    if (term_) throw MalformedResult{"a term holds an element, as only a triple term does, which is not supported"};
    if (variable_) {
      term_ = {std::string(name), {}, attribute(attributes, "datatype"), attribute(attributes, "lang")};
    } else if (name == "binding") {
      variable_ = attribute(attributes, "name");
    }
    has_results_ |= name == "results";
  }

  void close(const XML_Char* element) {
    if (term_) {
      // A draft of the format had this element.
      if (term_->type != "unbound") builder_.bind(*variable_, *term_);
      term_.reset();
    } else if (variable_) {
      variable_.reset();
    } else if (local_name(element) == "result") {
      builder_.end_solution();
    }
  }

  void add_text(const XML_Char* text, int size) {
    if (term_) term_->text.append(text, size);
  }

  // NOLINTNEXTLINE(readability-convert-member-functions-to-static): `handle` takes a member.
  void refuse_doctype(const XML_Char* /*name*/, const XML_Char* /*system*/, const XML_Char* /*id*/, int /*subset*/) {
    throw MalformedResult{"it has a DOCTYPE, as a web page does"};
  }

  SolutionBuilder& builder_;
  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser_{XML_ParserCreateNS(nullptr, namespace_end),
                                                                       XML_ParserFree};
  std::optional<std::string> variable_;  ///< Inside a binding.
  std::optional<WrittenTerm> term_;      ///< Inside its term.
  bool has_results_ = false;
  std::exception_ptr failure_;
};

}  // namespace

std::unique_ptr<SolutionReader> make_xml_reader(SolutionBuilder& builder) {
  return std::make_unique<XmlReader>(builder);
}

}  // namespace asterism::remote
