#include "frontend/rdf/turtle/serd_parser.h"

#include <algorithm>
#include <charconv>
#include <cstdio>
#include <new>
#include <utility>

#include "frontend/text/ascii.h"
#include "frontend/text/iri.h"
#include "frontend/vocabulary.h"

namespace asterism {
namespace {

std::string_view text_of_node(const SerdNode& node) { return {reinterpret_cast<const char*>(node.buf), node.n_bytes}; }

/// serd's message, with the commonest ones in plainer words.
std::string complaint_of(const SerdError& error) {
  std::array<char, 200> buffer{};
  va_list arguments;
  va_copy(arguments, *error.args);
  std::vsnprintf(buffer.data(), buffer.size(), error.fmt, arguments);
  va_end(arguments);
  std::string message = buffer.data();
  std::erase_if(message, [](char c) { return c < ' ' || c > '~'; });
  std::ranges::replace(message, '`', '\'');
  if (message == "bad verb") return "expected a predicate";
  if (message == "expected prefixed name" || message == "expected object") return "expected an object";
  if (message == "unexpected end of statement") return "expected a predicate and an object";
  if (message == "missing ';' or '.'") return "expected ',', ';' or '.' before this";
  return message;
}

}  // namespace

void SerdParser::parse(const TriplesText& triples, const Consumer& consume) {
  guard_.clear();
  guard_.append(triples.text, scope_);
  if (!triples.needs_full_stop) {
    guard_.append_verbatim(" .");
  } else if (!guard_.text().ends_with(" .")) {
    throw SyntaxFault(triples.text.data() + triples.text.size(), "expected '.' at the end of the statement");
  }
  blank_offset_ = triples.first_blank - (last_serd_blank_ + 1);
  run(consume);
}

Term SerdParser::parse_term(const TurtleToken& token) {
  guard_.clear();
  guard_.append(token.text, scope_);
  guard_.append_verbatim(" a <a:> .");
  Term term;
  run([&](const Statement& statement) { term = Term::copy_of(statement.subject); });
  return term;
}

void SerdParser::run(const Consumer& consume) {
  if (const char* pair = guard_.surrogate_pair()) {
    if (output_ == nullptr) throw SyntaxFault(pair, "an escape may not name a surrogate");
    output_->tolerate(Leniency::surrogate_pair, pair);
  }
  if (!reader_) {
    const SerdStatementSink on_statement = [](void* self, SerdStatementFlags, const SerdNode*, const SerdNode* subject,
                                              const SerdNode* predicate, const SerdNode* object,
                                              const SerdNode* datatype, const SerdNode* language) {
      auto& parser = *static_cast<SerdParser*>(self);
      // serd goes on after some errors, and what it then finds is not to be trusted.
      if (parser.failure_ || !parser.complaint_.empty()) return SERD_ERR_BAD_SYNTAX;
      try {
        parser.on_triple(*subject, *predicate, *object, datatype, language);
        return SERD_SUCCESS;
      } catch (...) {
        parser.failure_ = std::current_exception();
        return SERD_ERR_UNKNOWN;
      }
    };
    const SerdErrorSink on_error = [](void* self, const SerdError* error) {
      auto& parser = *static_cast<SerdParser*>(self);
      if (parser.complaint_.empty()) parser.complaint_ = complaint_of(*error);
      return SERD_SUCCESS;
    };
    reader_.reset(serd_reader_new(SERD_TURTLE, this, nullptr, nullptr, nullptr, on_statement, nullptr));
    if (!reader_) throw std::bad_alloc();
    serd_reader_set_strict(reader_.get(), true);
    serd_reader_set_error_sink(reader_.get(), on_error, this);
  }
  consume_ = &consume;
  has_triple_ = false;
  complaint_.clear();
  const auto* const text = reinterpret_cast<const uint8_t*>(guard_.text().c_str());
  if (serd_reader_read_string(reader_.get(), text) <= SERD_FAILURE && has_triple_ && !failure_ && complaint_.empty()) {
    return;
  }
  // After an error, a reader's stack holds what it had not finished.
  reader_.reset();
  last_serd_blank_ = 0;
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
  throw SyntaxFault(guard_.source_of(find_fault_offset()),
                    complaint_.empty() ? "expected a subject, a predicate and an object" : complaint_);
}

/// serd's own columns are not exact. So this parses again a byte at a time, and notes how far it got.
size_t SerdParser::find_fault_offset() const {
  struct Replay {
    std::string_view text;
    size_t read = 0;
    bool failed = false;
  } replay{guard_.text()};
  const SerdSource read_byte = [](void* out, size_t, size_t, void* state) -> size_t {
    auto& replay = *static_cast<Replay*>(state);
    if (replay.failed || replay.read == replay.text.size()) return 0;
    *static_cast<char*>(out) = replay.text[replay.read++];
    return 1;
  };
  const SerdErrorSink on_error = [](void* state, const SerdError*) {
    static_cast<Replay*>(state)->failed = true;
    return SERD_SUCCESS;
  };
  const std::unique_ptr<SerdReader, FreeReader> reader(
      serd_reader_new(SERD_TURTLE, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr));
  if (!reader) throw std::bad_alloc();
  serd_reader_set_strict(reader.get(), true);
  serd_reader_set_error_sink(reader.get(), on_error, &replay);
  serd_reader_read_source(reader.get(), read_byte, [](void*) { return 0; }, &replay, nullptr, 1);
  return replay.failed ? replay.read - 1 : 0;
}

void SerdParser::on_triple(const SerdNode& subject, const SerdNode& predicate, const SerdNode& object,
                           const SerdNode* datatype, const SerdNode* language) {
  Statement statement{resource(subject, scratch_[0]), resource(predicate, scratch_[1])};
  if (object.type != SERD_LITERAL) {
    statement.object = resource(object, scratch_[2]);
  } else {
    statement.object = {TermKind::literal, text_of_node(object)};
    if (language != nullptr && language->buf != nullptr) {
      statement.object.language = scratch_[3] = ascii::lower_case(text_of_node(*language));
    } else if (datatype != nullptr && datatype->buf != nullptr) {
      const std::string_view iri = resource(*datatype, scratch_[3]).text;
      if (iri == vocabulary::rdf_lang_string) {
        if (output_ != nullptr) output_->tolerate(Leniency::lang_string_without_language, guard_.source_of(0));
      } else if (iri != vocabulary::xsd_string) {
        statement.object.datatype = iri;
      }
    }
  }
  has_triple_ = true;
  (*consume_)(statement);
}

TermView SerdParser::resource(const SerdNode& node, std::string& scratch) {
  const std::string_view marked = text_of_node(node);
  const std::string_view text = SerdGuard::unmarked(marked);
  if (node.type == SERD_URI) {
    if (has_scheme(text)) return {TermKind::iri, text};
    return {TermKind::iri, scratch = resolve_iri(scope_.base, text)};
  }
  if (node.type == SERD_BLANK) {
    if (!marked.starts_with('b')) return {TermKind::blank, document_.labelled_blank(text, scratch)};
    uint64_t number = 0;
    std::from_chars(marked.data() + 1, marked.data() + marked.size(), number);
    last_serd_blank_ = std::max(last_serd_blank_, number);
    return {TermKind::blank, document_.anonymous_blank(number + blank_offset_, scratch)};
  }
  const size_t colon = text.find(':');
  const auto prefix = scope_.prefixes.find(text.substr(0, colon));
  // The guard has checked the prefixes, but serd also passes a keyword in a subject's place as a name.
  if (colon == std::string_view::npos || prefix == scope_.prefixes.end()) {
    throw SyntaxFault(guard_.source_of(0), "expected a subject");
  }
  return {TermKind::iri, scratch.assign(prefix->second).append(text.substr(colon + 1))};
}

}  // namespace asterism
