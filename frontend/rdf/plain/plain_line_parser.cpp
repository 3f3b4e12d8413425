#include "frontend/rdf/plain/plain_line_parser.h"

#include <algorithm>

#include "frontend/rdf/uchar.h"
#include "frontend/text/ascii.h"
#include "frontend/text/byte_search.h"
#include "frontend/text/iri.h"
#include "frontend/text/utf8.h"
#include "frontend/vocabulary.h"

// Each function takes the place where its part starts, and returns the place after it, or null.
namespace asterism {
namespace {

constexpr auto ends_plain_string = [](auto c) { return (c == '"') | (c == '\\') | (c == '\n') | (c == '\r'); };

const char* skip_blanks(const char* at, const char* end) {
  while (at != end && ascii::is_blank(*at)) ++at;
  return at;
}

const char* read_plain_escape(const char* at, const char* end, bool in_iri, std::string& out) {
  if (const std::optional<Uchar> escape = read_uchar({at, end})) {
    if (!utf8::is_character(escape->code) || (in_iri && escape->code < 0x80)) return nullptr;
    utf8::append(out, escape->code);
    return at + escape->size;
  }
  const size_t which = in_iri || end - at < 2 ? std::string_view::npos : std::string_view("tbnrf\"'\\").find(at[1]);
  if (which == std::string_view::npos) return nullptr;
  out += "\t\b\n\r\f\"'\\"[which];
  return at + 2;
}

/// Text with escapes or with characters beyond ASCII.
template <char closer, class IsSpecial>
[[gnu::noinline]] const char* read_rich_text(const char* start, const char* end, IsSpecial is_special,
                                             std::string_view& text, std::string& scratch) {
  scratch.clear();
  for (const char* at = start; at != nullptr;) {
    const char* const special = find_byte(at, end, is_special);
    const std::string_view run(at, special);
    if (special == end || utf8::find_invalid(run) != nullptr) break;
    if (*special == closer) {
      text = at == start ? run : std::string_view(scratch.append(run));
      return special + 1;
    }
    if (*special != '\\') break;
    at = read_plain_escape(special, end, closer == '>', scratch.append(run));
  }
  return nullptr;
}

template <char closer, class IsSpecial>
[[gnu::always_inline]] inline const char* read_delimited(const char* start, const char* end, IsSpecial is_special,
                                                         std::string_view& text, std::string& scratch) {
  const char* const stop = find_byte(start, end, [&](auto c) { return is_special(c) | (c >= 0x80); });
  if (stop == end || *stop != closer) return read_rich_text<closer>(start, end, is_special, text, scratch);
  text = {start, stop};
  return stop + 1;
}

[[gnu::always_inline]] inline const char* read_absolute_iri(const char* at, const char* end, std::string_view& iri,
                                                            std::string& scratch) {
  if (at == end || *at != '<') return nullptr;
  at = read_delimited<'>'>(at + 1, end, is_forbidden_in_iri, iri, scratch);
  return at != nullptr && (iri.starts_with("http:") || iri.starts_with("https:") || has_scheme(iri)) ? at : nullptr;
}

const char* read_language(const char* start, const char* end, std::string_view& language, std::string& scratch) {
  const char* at = std::find_if_not(start, end, ascii::is_letter);
  if (at == start) return nullptr;
  while (end - at >= 2 && *at == '-' && ascii::is_letter_or_digit(at[1])) {
    at = std::find_if_not(at + 1, end, ascii::is_letter_or_digit);
  }
  language = {start, at};
  if (std::ranges::any_of(language, ascii::is_upper)) language = scratch = ascii::lower_case(language);
  return at;
}

const char* read_plain_literal(const char* at, const char* end, TermView& term, std::string& text_scratch,
                               std::string& suffix_scratch) {
  term = {TermKind::literal};
  at = read_delimited<'"'>(at + 1, end, ends_plain_string, term.text, text_scratch);
  if (at == nullptr || end - at < 2) return at;
  if (*at == '@') return read_language(at + 1, end, term.language, suffix_scratch);
  if (at[0] != '^' || at[1] != '^') return at;
  at = read_absolute_iri(at + 2, end, term.datatype, suffix_scratch);
  if (term.datatype == vocabulary::xsd_string) term.datatype = {};
  return term.datatype == vocabulary::rdf_lang_string ? nullptr : at;
}

const char* read_plain_line_end(const char* at, const char* end) {
  if (at == end || *at != '.') return nullptr;
  at = skip_blanks(at + 1, end);
  if (at == end) return at;
  if (!ascii::is_line_end(*at)) return nullptr;
  return *at == '\r' && end - at >= 2 && at[1] == '\n' ? at + 2 : at + 1;
}

}  // namespace

[[gnu::always_inline]] inline const char* PlainLineParser::read_resource(const char* at, const char* end,
                                                                         TermView& term, std::string& scratch) const {
  term = {TermKind::iri};
  if (end - at < 3 || at[0] != '_') return read_absolute_iri(at, end, term.text, scratch);
  if (at[1] != ':' || !ascii::is_letter_or_digit(at[2])) return nullptr;
  const char* stop = std::find_if_not(
      at + 2, end, [](char c) { return ascii::is_letter_or_digit(c) || c == '_' || c == '-' || c == '.'; });
  while (stop[-1] == '.') --stop;
  term = {TermKind::blank, document_.labelled_blank({at + 2, stop}, scratch)};
  return stop;
}

const char* PlainLineParser::parse(const char* at, const char* end, Statement& statement) {
  at = read_resource(skip_blanks(at, end), end, statement.subject, scratch_[0]);
  if (at == nullptr) return nullptr;
  statement.predicate = {TermKind::iri};
  at = read_absolute_iri(skip_blanks(at, end), end, statement.predicate.text, scratch_[1]);
  if (at == nullptr) return nullptr;
  at = skip_blanks(at, end);
  at = at != end && *at == '"' ? read_plain_literal(at, end, statement.object, scratch_[2], scratch_[3])
                               : read_resource(at, end, statement.object, scratch_[2]);
  if (at == nullptr) return nullptr;
  at = skip_blanks(at, end);
  statement.graph.reset();
  if (at != end && *at != '.') {
    at = read_resource(at, end, statement.graph.emplace(), scratch_[4]);
    if (at == nullptr) return nullptr;
    at = skip_blanks(at, end);
  }
  return read_plain_line_end(at, end);
}

}  // namespace asterism
