#include "frontend/remote/sent_terms.h"

#include <algorithm>

#include "frontend/text/escape.h"
#include "frontend/text/iri.h"

namespace asterism::remote {
namespace {

bool can_send_iri(std::string_view iri) {
  const auto is_forbidden = [](char c) {
    return static_cast<unsigned char>(c) <= ' ' || std::string_view(R"(<>"{}|^`\)").find(c) != std::string_view::npos;
  };
  return has_scheme(iri) && std::ranges::none_of(iri, is_forbidden);
}

bool can_send_language(std::string_view tag) {
  const auto is_allowed = [](char c) { return ascii::is_letter_or_digit(c) || c == '-'; };
  const std::string_view first = tag.substr(0, tag.find('-'));
  return !first.empty() && std::ranges::all_of(first, ascii::is_letter) && std::ranges::all_of(tag, is_allowed) &&
         !tag.ends_with('-') && tag.find("--") == std::string_view::npos;
}

void append_sent_string(std::string& query, std::string_view text) {
  constexpr std::string_view escaped = "\"\\\n\r\t";
  constexpr std::string_view escapes = R"("\nrt)";
  query += '"';
  char previous = '\0';
  for (const char c : text) {
    if (const size_t place = escaped.find(c); place != std::string_view::npos) {
      query.append({'\\', escapes[place]});
    } else if (static_cast<unsigned char>(c) < ' ' || (previous == '\\' && ascii::to_lower(c) == 'u')) {
      append_unicode_escape(query, c);
    } else {
      query += c;
    }
    previous = c;
  }
  query += '"';
}

}  // namespace

bool can_send(TermView term) {
  if (term.kind != TermKind::literal) return term.kind == TermKind::iri && can_send_iri(term.text);
  if (!term.language.empty()) return can_send_language(term.language);
  return term.datatype.empty() || can_send_iri(term.datatype);
}

void append_sent_term(std::string& query, TermView term) {
  if (term.kind == TermKind::iri) {
    query.append("<").append(term.text).append(">");
    return;
  }
  append_sent_string(query, term.text);
  if (!term.language.empty()) query.append("@").append(term.language);
  if (!term.datatype.empty()) query.append("^^<").append(term.datatype).append(">");
}

}  // namespace asterism::remote
