#include "frontend/results/term_encoding.h"

#include <fmt/core.h>

#include "frontend/error.h"
#include "frontend/rdf/ntriples_writer.h"
#include "frontend/rdf/turtle/turtle_lexer.h"
#include "frontend/text/escape.h"
#include "frontend/vocabulary.h"

namespace asterism {
namespace {

bool is_bare_number(TermView literal) {
  const std::string_view text = literal.text;
  if (literal.datatype != vocabulary::xsd_integer && literal.datatype != vocabulary::xsd_decimal &&
      literal.datatype != vocabulary::xsd_double) {
    return false;
  }
  const TurtleToken token = TurtleLexer(text).next();
  if (token.kind != TurtleToken::Kind::number || token.text.size() != text.size()) return false;
  std::string_view implied = vocabulary::xsd_integer;
  for (const char c : text) {
    if (c == '.') implied = vocabulary::xsd_decimal;
    if (c == 'e' || c == 'E') implied = vocabulary::xsd_double;
  }
  return literal.datatype == implied;
}

[[noreturn]] void refuse_xml_character(unsigned code) {
  throw Error(ErrorKind::bad_input,
              fmt::format("the result holds the character U+{:04X}, which XML 1.0 cannot hold; use JSON or TSV", code));
}

/// Tabs and line ends are references too, as a parser would change them in an attribute, and a CR anywhere.
void append_xml_text(std::string& out, std::string_view text) {
  const auto is_special = [](auto c) {
    return (c < ' ') | (c == '<') | (c == '>') | (c == '&') | (c == '"') | (c == 0xEF);
  };
  append_escaped(out, text, is_special, [&](const char* special) {
    switch (*special) {
      case '<': out += "&lt;"; break;
      case '>': out += "&gt;"; break;
      case '&': out += "&amp;"; break;
      case '"': out += "&quot;"; break;
      case '\t': out += "&#9;"; break;
      case '\n': out += "&#10;"; break;
      case '\r': out += "&#13;"; break;
      case '\xEF': {
        const std::string_view character = text.substr(special - text.data(), 3);
        if (character == "\uFFFE") refuse_xml_character(0xFFFE);
        if (character == "\uFFFF") refuse_xml_character(0xFFFF);
        out += *special;
        break;
      }
      default: refuse_xml_character(*special);
    }
  });
}

}  // namespace

void append_turtle_term(std::string& out, TermView term, const PrefixTable& prefixes) {
  if (term.kind == TermKind::iri && prefixes.append_abbreviated(out, term.text)) return;
  if (term.datatype.empty()) {
    append_ntriples(out, term);
  } else if (is_bare_number(term)) {
    out += term.text;
  } else {
    append_quoted(out, term.text);
    append_turtle_term(out.append("^^"), {TermKind::iri, term.datatype}, prefixes);
  }
}

void append_csv_term(std::string& out, TermView term) {
  if (term.kind == TermKind::blank) out += "_:";
  append_csv_field(out, term.text);
}

void append_csv_field(std::string& out, std::string_view text) {
  if (!contains_byte(text, [](auto c) { return (c == '"') | (c == ',') | (c == '\n') | (c == '\r'); })) {
    out += text;
    return;
  }
  out += '"';
  append_escaped(out, text, [](auto c) { return c == '"'; }, [&](const char*) { out += "\"\""; });
  out += '"';
}

void append_json_term(std::string& out, TermView term) {
  switch (term.kind) {
    case TermKind::iri: out += R"({"type":"uri","value":)"; break;
    case TermKind::blank: out += R"({"type":"bnode","value":)"; break;
    case TermKind::literal: out += R"({"type":"literal","value":)"; break;
  }
  append_quoted(out, term.text);
  if (!term.language.empty()) append_quoted(out.append(R"(,"xml:lang":)"), term.language);
  if (!term.datatype.empty()) append_quoted(out.append(R"(,"datatype":)"), term.datatype);
  out += '}';
}

void append_jsonld_term(std::string& out, TermView term) {
  if (term.kind == TermKind::iri) return append_quoted(out, term.text);
  if (term.kind == TermKind::blank) return append_quoted(out, std::string("_:").append(term.text));
  append_quoted(out.append(R"({"@value":)"), term.text);
  if (!term.language.empty()) append_quoted(out.append(R"(,"@language":)"), term.language);
  if (!term.datatype.empty()) append_quoted(out.append(R"(,"@type":)"), term.datatype);
  out += '}';
}

void append_xml_term(std::string& out, TermView term) {
  const std::string_view element = term.kind == TermKind::iri     ? "uri"
                                   : term.kind == TermKind::blank ? "bnode"
                                                                  : "literal";
  out.append("<").append(element);
  if (!term.language.empty()) append_xml_attribute(out.append(" xml:lang="), term.language);
  if (!term.datatype.empty()) append_xml_attribute(out.append(" datatype="), term.datatype);
  append_xml_text(out.append(">"), term.text);
  out.append("</").append(element).append(">");
}

void append_xml_attribute(std::string& out, std::string_view text) {
  out += '"';
  append_xml_text(out, text);
  out += '"';
}

}  // namespace asterism
