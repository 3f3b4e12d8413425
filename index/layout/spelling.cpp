#include "index/layout/spelling.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "frontend/bytes.h"

namespace asterism::storage {

static_assert(static_cast<TermKind>(TermForm::blank) == TermKind::blank &&
              static_cast<TermKind>(TermForm::iri) == TermKind::iri &&
              static_cast<TermKind>(TermForm::string) == TermKind::literal);

std::string_view spell(TermView term, std::string& scratch) {
  const TermForm form = form_of(term);
  if (is_plain(form)) return term.text;
  const uint64_t length = form == TermForm::tagged ? term.language.size() : term.datatype.size();
  const auto length_byte = static_cast<char>(length < long_length ? length : long_length);
  if (form == TermForm::tagged) {
    scratch.assign(term.text).append(term.language);
    if (length >= long_length) append_bytes(scratch, length);
    scratch += length_byte;
  } else {
    scratch.assign(1, length_byte);
    if (length >= long_length) append_bytes(scratch, length);
    scratch.append(term.datatype).append(term.text);
  }
  return scratch;
}

uint64_t hash_spelling(TermForm form, std::string_view spelling) {
  return XXH3_64bits(spelling.data(), spelling.size()) ^ (static_cast<uint64_t>(form) * 0x9E3779B97F4A7C15);
}

}  // namespace asterism::storage
