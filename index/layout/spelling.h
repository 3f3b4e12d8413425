#pragma once

#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

#include "frontend/term.h"
#include "frontend/values/term_order.h"

// A term as one string, laid out so that neighbours in the order of terms begin alike.
namespace asterism::storage {

/// With its spelling, this identifies a term. A length is one byte, or 255 with eight bytes on its inner side.
enum class TermForm : uint8_t {
  blank,   ///< The label.
  iri,     ///< The IRI.
  string,  ///< The text.
  tagged,  ///< The text, the language and the language's length.
  typed,   ///< The datatype's length, the datatype and the text.
};

inline constexpr uint8_t long_length = 255;

inline TermForm form_of(TermView term) {
  if (term.kind != TermKind::literal) return term.kind == TermKind::iri ? TermForm::iri : TermForm::blank;
  if (!term.language.empty()) return TermForm::tagged;
  return term.datatype.empty() ? TermForm::string : TermForm::typed;
}

inline TermForm form_of(TermClass term_class) {
  switch (term_class) {
    case TermClass::blank: return TermForm::blank;
    case TermClass::iri: return TermForm::iri;
    case TermClass::string: return TermForm::string;
    case TermClass::tagged_string: return TermForm::tagged;
    default: return TermForm::typed;
  }
}

/// Whether the spelling is just the text, which is then the sort key too.
inline bool is_plain(TermForm form) { return form <= TermForm::string; }

/// The result may lie in `scratch`.
std::string_view spell(TermView term, std::string& scratch);

[[gnu::always_inline]] inline void read_spelling(TermForm form, std::string_view spelling, TermView& term) {
  term.kind = is_plain(form) ? static_cast<TermKind>(form) : TermKind::literal;
  term.datatype = {};
  term.language = {};
  if (is_plain(form)) {
    term.text = spelling;
    return;
  }
  const bool tagged = form == TermForm::tagged;
  uint64_t length = static_cast<uint8_t>(tagged ? spelling.back() : spelling.front());
  const size_t length_size = length == long_length ? 1 + sizeof length : 1;
  if (length == long_length) {
    std::memcpy(&length, spelling.data() + (tagged ? spelling.size() - length_size : 1), sizeof length);
  }
  if (tagged) {
    const size_t text_size = spelling.size() - length_size - length;
    term.text = spelling.substr(0, text_size);
    term.language = spelling.substr(text_size, length);
  } else {
    term.text = spelling.substr(length_size + length);
    term.datatype = spelling.substr(length_size, length);
  }
}

inline TermView read_spelling(TermForm form, std::string_view spelling) {
  TermView term;
  read_spelling(form, spelling, term);
  return term;
}

uint64_t hash_spelling(TermForm form, std::string_view spelling);

}  // namespace asterism::storage
