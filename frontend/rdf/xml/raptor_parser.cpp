#include "frontend/rdf/xml/raptor_parser.h"

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <utility>

#include <fmt/core.h>

#include "frontend/rdf/leniency.h"
#include "frontend/rdf/turtle/turtle_lexer.h"
#include "frontend/rdf/xml/text_marks.h"
#include "frontend/text/escape.h"
#include "frontend/text/iri.h"
#include "frontend/vocabulary.h"

namespace asterism {
namespace {

const char* as_chars(const unsigned char* text) { return reinterpret_cast<const char*>(text); }
const unsigned char* as_bytes(const char* text) { return reinterpret_cast<const unsigned char*>(text); }

bool is_language_tag(std::string_view tag) {
  const std::string written = "@" + std::string(tag);
  const TurtleToken token = TurtleLexer(written).next();
  return token.kind == TurtleToken::Kind::at_word && token.text == written;
}

}  // namespace

RaptorParser::RaptorParser(const Document& document, const ReadOptions& options, StatementSink& sink, unsigned lane,
                           WarningHandler warn)
    : document_(document),
      options_(options),
      sink_(sink),
      lane_(lane),
      warn_(std::move(warn)),
      lock_(raptor_.mutex, std::defer_lock) {
  while (!lock_.try_lock_until(std::chrono::system_clock::now() + std::chrono::milliseconds(50))) {
    if (options.stop != nullptr) options.stop->check();
  }
}

RaptorParser::~RaptorParser() {
  if (parser_ != nullptr) raptor_.free_parser(parser_);
  if (base_ != nullptr) raptor_.free_uri(base_);
  raptor_.set_log_handler(raptor_.world, nullptr, nullptr);
  raptor_.set_blank_handler(raptor_.world, nullptr, nullptr);
}

template <class Action>
void RaptorParser::call_back(void* self, Action action) {
  auto& parser = *static_cast<RaptorParser*>(self);
  if (parser.fault_ || parser.failure_) return;
  try {
    action(parser);
  } catch (...) {
    parser.failure_ = std::current_exception();
  }
}

void RaptorParser::start() {
  raptor_.set_log_handler(raptor_.world, this, [](void* self, raptor_log_message* message) {
    call_back(self, [&](RaptorParser& parser) { parser.on_message(*message); });
  });
  raptor_.set_blank_handler(raptor_.world, this, [](void* self, unsigned char* given) {
    return static_cast<RaptorParser*>(self)->name_blank(given);
  });
  base_ = raptor_.new_uri(raptor_.world, as_bytes(document_.base.c_str()));
  parser_ = raptor_.new_parser(raptor_.world, "rdfxml");
  if (base_ == nullptr || parser_ == nullptr) throw Error(ErrorKind::internal, "raptor2 could not make a parser");
  raptor_.set_statement_handler(parser_, this, [](void* self, raptor_statement* triple) {
    call_back(self, [&](RaptorParser& parser) { parser.on_statement(*triple); });
  });
  raptor_.set_namespace_handler(parser_, this, [](void* self, raptor_namespace* space) {
    call_back(self, [&](RaptorParser& parser) { parser.on_namespace(space); });
  });
  const auto set = [&](raptor_option option, bool on) { return raptor_.set_option(parser_, option, nullptr, on) == 0; };
  const bool confined = set(RAPTOR_OPTION_NO_NET, true) && set(RAPTOR_OPTION_NO_FILE, true) &&
                        set(RAPTOR_OPTION_LOAD_EXTERNAL_ENTITIES, false);
  if (!confined || !set(RAPTOR_OPTION_ALLOW_BAGID, !options_.strict) || raptor_.parse_start(parser_, base_) != 0) {
    throw Error(ErrorKind::internal, "raptor2 could not start to parse");
  }
}

void RaptorParser::feed(std::string_view bytes) {
  if (fault_) return;
  if (parser_ == nullptr) start();
  const int status =
      raptor_.parse_chunk(parser_, as_bytes(bytes.empty() ? "" : &bytes.front()), bytes.size(), bytes.empty());
  if (failure_) std::rethrow_exception(failure_);
  if (status != 0 && !fault_) complain(true, "invalid RDF/XML");
}

void RaptorParser::on_statement(const raptor_statement& triple) {
  Statement statement{convert(*triple.subject, scratch_[0]), convert(*triple.predicate, scratch_[1]),
                      convert(*triple.object, scratch_[2])};
  if (fault_) return;
  if (!document_.graph.empty()) statement.graph = TermView{TermKind::iri, document_.graph};
  sink_.add(lane_, statement);
  ++statements_;
}

void RaptorParser::on_namespace(raptor_namespace* space) {
  const unsigned char* const prefix = raptor_.namespace_prefix(space);
  if (raptor_uri* const uri = raptor_.namespace_uri(space)) {
    sink_.add_prefix(prefix == nullptr ? "" : as_chars(prefix), as_chars(raptor_.uri_text(uri, nullptr)));
  }
}

void RaptorParser::on_message(const raptor_log_message& message) {
  if (message.level < RAPTOR_LOG_LEVEL_WARN) return;
  std::string text = message.text;
  std::ranges::replace_if(text, [](unsigned char c) { return c < ' '; }, ' ');
  const auto says = [&](std::string_view words) { return text.find(words) != std::string::npos; };
  if (says("Normal Form C")) return;  // RDF 1.1 only recommends it.
  // raptor2 merely warns where it leaves statements out, and of some syntax that RDF 1.1 has dropped.
  constexpr std::string_view skipping = ", skipping.";
  const bool loses_data = text.ends_with(skipping);
  if (loses_data) text.replace(text.size() - skipping.size(), skipping.size(), ", which RDF/XML does not allow");
  const bool is_fault = message.level > RAPTOR_LOG_LEVEL_WARN || loses_data || says("forbidden");
  complain(is_fault || (options_.strict && says("deprecated")), text);
}

void RaptorParser::complain(bool is_fault, const std::string& message) {
  if (fault_ || (!is_fault && std::exchange(warned_, true))) return;
  const int line = parser_ == nullptr ? 0 : raptor_.get_locator(parser_)->line;
  const Error error(ErrorKind::bad_input, message, TextLocation{.line = static_cast<uint64_t>(std::max(line, 0))});
  if (is_fault) {
    fault_ = error;
  } else {
    warn_(error);
  }
}

/// An anonymous node gets a number, which no rdf:nodeID can be.
unsigned char* RaptorParser::name_blank(unsigned char* given) {
  if (given != nullptr) return given;
  constexpr size_t room = 21;
  auto* const label = static_cast<unsigned char*>(raptor_.alloc_memory(room));
  if (label != nullptr) *fmt::format_to(label, "{}", blanks_++) = 0;
  return label;
}

TermView RaptorParser::convert(const raptor_term& term, std::string& scratch) {
  if (term.type == RAPTOR_TERM_TYPE_URI) return {TermKind::iri, convert_iri(term.value.uri, scratch)};
  if (term.type == RAPTOR_TERM_TYPE_BLANK) {
    const char* const label = as_chars(term.value.blank.string);
    return {TermKind::blank, ascii::is_digit(*label)
                                 ? document_.anonymous_blank(std::strtoull(label, nullptr, 10), scratch)
                                 : document_.labelled_blank(label, scratch)};
  }
  const raptor_term_literal_value& literal = term.value.literal;
  TermView view{TermKind::literal, {as_chars(literal.string), literal.string_len}};
  std::string language;
  if (view.text.find(text_marks::mark) != std::string_view::npos) {
    language = text_marks::unmark(unmarked_ = view.text);
    view.text = unmarked_;
  }
  if (language.empty() && literal.language != nullptr) language = as_chars(literal.language);
  if (literal.datatype != nullptr) {
    view.datatype = convert_iri(literal.datatype, scratch);
    if (view.datatype == vocabulary::xsd_string) view.datatype = {};
    if (view.datatype == vocabulary::rdf_lang_string)
      complain(true, leniency_error(Leniency::lang_string_without_language));
  } else if (!language.empty()) {
    scratch = ascii::lower_case(language);
    std::ranges::replace(scratch, '_', '-');
    view.language = scratch;
    if (!is_language_tag(view.language)) complain(true, "xml:lang does not hold a language tag");
  }
  return view;
}

/// XML lets an IRI hold characters that no other format could write back, even as escapes.
std::string_view RaptorParser::convert_iri(raptor_uri* uri, std::string& scratch) {
  size_t size = 0;
  const char* const given = as_chars(raptor_.uri_text(uri, &size));
  const std::string_view text = text_marks::unwrap_base({given, size}, scratch);
  if (!has_scheme(text)) complain(true, "an IRI or a namespace has no valid scheme");
  const auto is_unwritable = [](auto c) { return (c == ' ') | (c == '<') | (c == '>'); };
  if (!contains_byte(text, is_unwritable)) return text;
  complain(options_.strict, fmt::format("an IRI cannot hold a space, '<' or '>'{}",
                                        options_.strict ? "" : "; they are percent-encoded"));
  std::string encoded;
  append_escaped(encoded, text, is_unwritable,
                 [&](const char* special) { encoded += fmt::format("%{:02X}", static_cast<int>(*special)); });
  return scratch = std::move(encoded);
}

}  // namespace asterism
