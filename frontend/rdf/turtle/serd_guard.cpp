#include "frontend/rdf/turtle/serd_guard.h"

#include <algorithm>

#include <fmt/core.h>

#include "frontend/rdf/chunk_output.h"
#include "frontend/rdf/quoted_excerpt.h"
#include "frontend/rdf/read_limits.h"
#include "frontend/rdf/uchar.h"
#include "frontend/text/byte_search.h"
#include "frontend/text/escape.h"
#include "frontend/text/utf8.h"

namespace asterism {

std::string describe_unexpected(const TurtleToken& token, std::string_view expected) {
  if (const char* invalid = utf8::find_invalid(token.text)) return utf8::explain_invalid(*invalid);
  if (token.text.starts_with("<<")) return "triple terms (RDF-star) are not supported";
  if (token.kind == TurtleToken::Kind::unclosed) {
    return token.text[0] == '<' ? "this IRI has no closing '>'" : "this string has no closing quote";
  }
  if (token.kind == TurtleToken::Kind::end) return fmt::format("expected {}", expected);
  return fmt::format("expected {}, found {}", expected, quoted_excerpt(token.text));
}

void SerdGuard::clear() {
  text_.clear();
  origins_.clear();
  surrogate_pair_ = nullptr;
  depth_ = 0;
}

void SerdGuard::append(std::string_view source, const TurtleScope& scope) {
  using enum TurtleToken::Kind;
  TurtleLexer lexer(source);
  TurtleToken::Kind previous = end;
  for (TurtleToken token = lexer.next(); token.kind != end; previous = token.kind, token = lexer.next()) {
    if (const char* invalid = utf8::find_invalid(token.text)) {
      throw SyntaxFault(invalid, utf8::explain_invalid(*invalid));
    }
    const bool is_suffix = previous == string && (token.kind == at_word || token.kind == datatype_mark);
    if (token.kind == at_word && !is_suffix) {
      throw SyntaxFault(token.begin(), describe_unexpected(
                                           token, previous == end ? "a subject, @prefix or @base" : "a term or a '.'"));
    }
    if (!is_suffix && previous != datatype_mark) text_ += ' ';
    origins_.push_back({text_.size(), token.begin()});
    append_token(token, scope);
  }
}

void SerdGuard::append_token(const TurtleToken& token, const TurtleScope& scope) {
  using enum TurtleToken::Kind;
  const std::string_view text = token.text;
  switch (token.kind) {
    case iri:
      if (text.starts_with("<<")) break;
      return append_iri(text);
    case string: return append_string(text);
    case symbol: return append_symbol(token);
    case blank:
      text_ += "_:";
      mark_if_needed(text.substr(2));
      text_ += text.substr(2);
      return;
    case prefixed_name:
      if (const std::string_view prefix = text.substr(0, text.find(':')); !scope.prefixes.contains(prefix)) {
        throw SyntaxFault(token.begin(), fmt::format("the prefix {} is not declared",
                                                     quoted_excerpt(text.substr(0, prefix.size() + 1))));
      }
      mark_if_needed(text);
      text_ += text;
      return;
    case word:
      if (text != "a" && text != "true" && text != "false") break;
      [[fallthrough]];
    case number:
    case at_word:
    case datatype_mark: text_ += text; return;
    case unclosed:
    case end: break;
  }
  throw SyntaxFault(token.begin(), describe_unexpected(token, "an IRI, a prefixed name or another term"));
}

void SerdGuard::append_symbol(const TurtleToken& token) {
  if (token.is('[') || token.is('(')) {
    if (++depth_ > rdf_limits::nesting) {
      throw SyntaxFault(token.begin(),
                        fmt::format("brackets are nested deeper than the limit of {}", rdf_limits::nesting),
                        ErrorKind::limit);
    }
  } else if ((token.is(']') || token.is(')')) && depth_ != 0) {
    --depth_;
  } else if (!token.is('.') && !token.is(';') && !token.is(',')) {
    throw SyntaxFault(token.begin(), describe_unexpected(token, "a term, ',', ';' or '.'"));
  }
  text_ += token.text;
}

void SerdGuard::append_iri(std::string_view iri) {
  const std::string_view rest = iri.substr(1);
  const char* const close = &iri.back();
  const char* const bad = find_byte(&rest.front(), close, [](auto c) { return is_forbidden_in_iri(c) & (c != '\\'); });
  if (bad != close) {
    throw SyntaxFault(bad, fmt::format("an IRI cannot hold {}; write it as %{:02X}",
                                       *bad == ' ' ? "a space" : quoted_excerpt({bad, 1}), static_cast<int>(*bad)));
  }
  text_ += '<';
  mark_if_needed(rest);
  append_quoted_text(rest);
}

void SerdGuard::append_string(std::string_view string) {
  const size_t quotes = string.size() >= 6 && string[1] == string[0] ? 3 : 1;
  text_ += '"';
  append_quoted_text(string.substr(quotes, string.size() - 2 * quotes));
  text_ += '"';
}

void SerdGuard::append_quoted_text(std::string_view text) {
  const auto is_special = [](auto c) { return (c == '\\') | (c == '"') | (c <= '\r'); };
  const char* const end = text.data() + text.size();
  for (const char* at = text.data(); at != end;) {
    const char* const special = find_byte(at, end, is_special);
    text_.append(at, special - at);
    at = special == end ? end : special + append_escape({special, end});
  }
}

size_t SerdGuard::append_escape(std::string_view text) {
  if (text[0] != '\\') {
    append_unicode_escape(text_, text[0]);
    return 1;
  }
  const std::optional<Uchar> first = read_uchar(text);
  if (!first && (text.size() < 2 || std::string_view("tbnrf\"'\\").find(text[1]) == std::string_view::npos)) {
    throw SyntaxFault(&text.front(), "this is not a valid escape; a backslash itself is written \\\\");
  }
  if (!first || utf8::is_character(first->code)) {
    const size_t size = first ? first->size : 2;
    text_ += text.substr(0, size);
    return size;
  }
  const std::optional<Uchar> second = read_uchar(text.substr(first->size));
  if (first->code >= 0xDC00 || !second || second->code < 0xDC00 || second->code > 0xDFFF) {
    throw SyntaxFault(&text.front(),
                      fmt::format("the escape {} is not a Unicode character", text.substr(0, first->size)));
  }
  if (surrogate_pair_ == nullptr) surrogate_pair_ = text.data();
  text_ += fmt::format("\\U{:08X}", 0x10000 + ((first->code - 0xD800) << 10) + (second->code - 0xDC00));
  return first->size + second->size;
}

void SerdGuard::mark_if_needed(std::string_view name) {
  if (std::string_view("bBgGpPtf\\").find(name[0]) != std::string_view::npos || name[0] == mark) text_ += mark;
}

const char* SerdGuard::source_of(size_t offset) const {
  const auto after = std::ranges::upper_bound(origins_, offset, {}, &Origin::offset);
  return after == origins_.begin() ? after->source : after[-1].source;
}

}  // namespace asterism
