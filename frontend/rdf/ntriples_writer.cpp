#include "frontend/rdf/ntriples_writer.h"

#include "frontend/text/escape.h"

namespace asterism {
namespace {

void append_iri_reference(std::string& out, std::string_view iri) {
  const auto is_special = [](auto c) { return is_forbidden_in_iri(c) | (c == 0x7F); };
  out += '<';
  append_escaped(out, iri, is_special, [&](const char* special) { append_unicode_escape(out, *special); });
  out += '>';
}

}  // namespace

void append_ntriples(std::string& out, TermView term) {
  switch (term.kind) {
    case TermKind::iri: append_iri_reference(out, term.text); break;
    case TermKind::blank: out.append("_:").append(term.text); break;
    case TermKind::literal:
      append_quoted(out, term.text);
      if (!term.language.empty()) {
        out.append("@").append(term.language);
      } else if (!term.datatype.empty()) {
        out += "^^";
        append_iri_reference(out, term.datatype);
      }
      break;
  }
}

}  // namespace asterism
