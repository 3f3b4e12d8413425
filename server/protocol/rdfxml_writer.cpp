#include "server/protocol/rdfxml_writer.h"

#include <algorithm>
#include <array>
#include <string>

#include <fmt/core.h>

#include "frontend/error.h"
#include "frontend/results/term_encoding.h"
#include "frontend/text/ascii.h"
#include "frontend/text/utf8.h"

namespace asterism::protocol {
namespace {

constexpr std::string_view rdf_namespace = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";

/// The large ranges of XML's NameStartChar.
bool starts_xml_name(char32_t code) {
  if (code < 0x80) return ascii::is_letter(static_cast<char>(code)) || code == '_';
  return (code >= 0xC0 && code <= 0x2FF && code != 0xD7 && code != 0xF7) ||
         (code >= 0x370 && code <= 0x1FFF && code != 0x37E) || (code >= 0x3001 && code <= 0xD7FF);
}

bool is_syntax_name(std::string_view iri) {
  constexpr std::array<std::string_view, 12> names{"RDF",      "ID",        "about",           "parseType",
                                                   "resource", "nodeID",    "datatype",        "Description",
                                                   "li",       "aboutEach", "aboutEachPrefix", "bagID"};
  return iri.starts_with(rdf_namespace) && std::ranges::count(names, iri.substr(rdf_namespace.size())) != 0;
}

/// The longest end of a property's IRI that can name an element.
std::string_view element_name(std::string_view iri) {
  std::string_view name;
  for (std::string_view rest = iri; !rest.empty();) {
    const std::string_view from_here = rest;
    const char32_t code = utf8::take(rest).value_or(0);
    if (starts_xml_name(code)) {
      if (name.empty()) name = from_here;
    } else if (code != '-' && code != '.' && (code < '0' || code > '9')) {
      name = {};
    }
  }
  if (name.empty() || name.size() == iri.size() || is_syntax_name(iri)) {
    throw Error(ErrorKind::bad_input, fmt::format("RDF/XML cannot hold the property <{}>; use Turtle", iri));
  }
  return name;
}

void append_node(std::string& out, TermView node, std::string_view iri_attribute) {
  if (node.kind == TermKind::iri) return append_xml_attribute(out.append(iri_attribute), node.text);
  out += " rdf:nodeID=\"b";
  for (const char c : node.text) {
    const auto code = static_cast<unsigned char>(c);
    if (ascii::is_letter_or_digit(c)) {
      out += c;
    } else {
      out.append({'_', ascii::hex_digit(code >> 4), ascii::hex_digit(code)});
    }
  }
  out += '"';
}

void append_literal(std::string& out, TermView literal) {
  if (!literal.language.empty()) append_xml_attribute(out.append(" xml:lang="), literal.language);
  if (!literal.datatype.empty()) append_xml_attribute(out.append(" rdf:datatype="), literal.datatype);
  // Content is escaped as an attribute is, and stands between brackets where that has its quotes.
  const size_t start = out.size();
  append_xml_attribute(out, literal.text);
  out[start] = '>';
  out.back() = '<';
}

void append_description(std::string& out, TermView subject, TermView property, TermView object) {
  const std::string_view name = element_name(property.text);
  append_node(out.append("<rdf:Description"), subject, " rdf:about=");
  out.append("><p:").append(name).append(" xmlns:p=");
  append_xml_attribute(out, property.text.substr(0, property.text.size() - name.size()));
  if (object.kind == TermKind::literal) {
    append_literal(out, object);
    out.append("/p:").append(name).append(">");
  } else {
    append_node(out, object, " rdf:resource=");
    out += "/>";
  }
  out += "</rdf:Description>\n";
}

}  // namespace

void RdfXmlWriter::begin(const ResultHeader& /*header*/) {
  output_.start(fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF xmlns:rdf=\"{}\">\n", rdf_namespace));
}

void RdfXmlWriter::add(const RowBlock& block) {
  std::array<std::string, 3> scratch;
  std::string text;
  for (size_t row = 0; row < block.rows; ++row) {
    const auto term = [&](size_t column) {
      return block.terms->resolve(block.cells[row * block.stride + column], scratch[column]);
    };
    text.clear();
    append_description(text, term(0), term(1), term(2));
    output_.add(text);
  }
}

void RdfXmlWriter::end() { output_.finish("</rdf:RDF>\n"); }

}  // namespace asterism::protocol
