#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <string_view>

namespace asterism {

enum class TermKind : uint8_t { blank, iri, literal };

/// An RDF term over text that something else owns.
///
/// Two terms are the same exactly when their fields are equal. For that, a language tag is in lower case, and the
/// datatype is empty for xsd:string and rdf:langString. The lexical form is never normalized.
struct TermView {
  TermKind kind = TermKind::iri;
  std::string_view text;  ///< The IRI, the blank node's label without `_:`, or the lexical form. Unescaped UTF-8.
  std::string_view datatype;
  std::string_view language;

  auto operator<=>(const TermView&) const = default;
};

/// An RDF term that owns its text. The rules of TermView hold.
struct Term {
  TermKind kind = TermKind::iri;
  std::string text;
  std::string datatype;
  std::string language;

  static Term iri(std::string_view text) { return {TermKind::iri, std::string(text), {}, {}}; }
  static Term blank(std::string_view label) { return {TermKind::blank, std::string(label), {}, {}}; }
  static Term literal(std::string_view text, std::string_view datatype = {}) {
    if (datatype == "http://www.w3.org/2001/XMLSchema#string") datatype = {};
    return {TermKind::literal, std::string(text), std::string(datatype), {}};
  }
  static Term tagged(std::string_view text, std::string_view language) {
    Term term{TermKind::literal, std::string(text), {}, std::string(language)};
    for (char& c : term.language) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    return term;
  }
  static Term copy_of(TermView view) {
    return {view.kind, std::string(view.text), std::string(view.datatype), std::string(view.language)};
  }

  TermView view() const { return {kind, text, datatype, language}; }
  auto operator<=>(const Term&) const = default;
};

}  // namespace asterism
