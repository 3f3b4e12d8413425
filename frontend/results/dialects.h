#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "frontend/rdf/ntriples_writer.h"
#include "frontend/results/prefix_table.h"
#include "frontend/results/term_encoding.h"
#include "frontend/text/escape.h"

// What RowWriter needs to know of each format. A row is `row_start`, the cells with `separator` between them, and
// `row_end`; `row_separator` stands between rows.
namespace asterism::dialect {

using Columns = std::vector<std::string>;

struct Plain {
  static constexpr std::string_view row_separator{}, row_start{}, tail{};
  /// Whether a bound cell follows its column's label, and an unbound one is left out.
  static constexpr bool labels_cells = false;
  /// Whether a row with the subject of the one before goes on with `;`.
  static constexpr bool groups_subjects = false;
  /// Whether a row is a triple in a node object of JSON-LD.
  static constexpr bool writes_node_objects = false;
  /// An IRI is written between these as it is, unless `may_escape_in_iri` holds for one of its bytes.
  static constexpr std::string_view iri_start = "<", iri_end = ">";

  static auto may_escape_in_iri(ByteVector bytes) { return is_forbidden_in_iri(bytes) | (bytes == 0x7F); }
  static std::string label(std::string_view /*column*/) { return {}; }
  static std::string answer(bool yes) { return yes ? "true\n" : "false\n"; }
};

struct Tsv : Plain {
  static constexpr std::string_view separator = "\t", row_end = "\n";

  static std::string head(const Columns& columns) {
    std::string text;
    for (const std::string& column : columns) text.append(text.empty() ? "?" : "\t?").append(column);
    return text.append(row_end);
  }
  void append_term(std::string& out, TermView term) const { append_turtle_term(out, term, no_prefixes); }

  PrefixTable no_prefixes;
};

struct Csv : Plain {
  static constexpr std::string_view separator = ",", row_end = "\r\n", iri_start{}, iri_end{};

  static auto may_escape_in_iri(ByteVector bytes) { return (bytes < ' ') | (bytes == '"') | (bytes == ','); }
  static std::string head(const Columns& columns) {
    std::string text;
    for (const std::string& column : columns) append_csv_field(text.append(text.empty() ? "" : ","), column);
    return text.append(row_end);
  }
  static std::string answer(bool yes) { return yes ? "true\r\n" : "false\r\n"; }
  static void append_term(std::string& out, TermView term) { append_csv_term(out, term); }
};

struct Json : Plain {
  static constexpr std::string_view row_separator = ",", row_start = "\n{", separator = ",", row_end = "}";
  static constexpr std::string_view tail = "\n]}}\n";
  static constexpr std::string_view iri_start = R"({"type":"uri","value":")", iri_end = R"("})";
  static constexpr bool labels_cells = true;

  static std::string head(const Columns& columns) {
    std::string names;
    for (const std::string& column : columns) append_quoted(names.append(names.empty() ? "" : ","), column);
    return R"({"head":{"vars":[)" + names + R"(]},"results":{"bindings":[)";
  }
  static std::string label(std::string_view column) {
    std::string text;
    append_quoted(text, column);
    return text + ':';
  }
  static std::string answer(bool yes) {
    return R"({"head":{},"boolean":)" + std::string(yes ? "true" : "false") + "}\n";
  }
  static void append_term(std::string& out, TermView term) { append_json_term(out, term); }
};

struct Xml : Plain {
  static constexpr std::string_view row_start = "<result>", separator{}, row_end = "</result>\n";
  static constexpr std::string_view tail = "</results>\n</sparql>\n";
  static constexpr std::string_view root =
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<sparql xmlns=\"http://www.w3.org/2005/sparql-results#\">\n";
  static constexpr std::string_view iri_start = "<uri>", iri_end = "</uri></binding>";
  static constexpr bool labels_cells = true;

  static auto may_escape_in_iri(ByteVector bytes) {
    return is_forbidden_in_iri(bytes) | (bytes == '&') | (bytes == 0xEF);
  }
  static std::string head(const Columns& columns) {
    std::string text = std::string(root) + "<head>";
    for (const std::string& column : columns) {
      append_xml_attribute(text.append("<variable name="), column);
      text += "/>";
    }
    return text + "</head>\n<results>\n";
  }
  static std::string label(std::string_view column) {
    std::string text = "<binding name=";
    append_xml_attribute(text, column);
    return text + '>';
  }
  static std::string answer(bool yes) {
    return std::string(root) + "<head/>\n<boolean>" + (yes ? "true" : "false") + "</boolean>\n</sparql>\n";
  }
  static void append_term(std::string& out, TermView term) {
    append_xml_term(out, term);
    out += "</binding>";
  }
};

struct NTriples : Plain {
  static constexpr std::string_view separator = " ", row_end = " .\n";

  static std::string head(const Columns& /*columns*/) { return {}; }
  static void append_term(std::string& out, TermView term) { append_ntriples(out, term); }
};

struct Turtle : Plain {
  static constexpr std::string_view separator = " ", row_end = " .\n", group_separator = " ;\n    ";
  static constexpr bool groups_subjects = true;

  /// Any IRI may have a prefix.
  static ByteVector may_escape_in_iri(ByteVector /*bytes*/) { return ~ByteVector{}; }
  std::string head(const Columns& /*columns*/) const {
    std::string text;
    for (const auto& [iri, name] : prefixes.names()) {
      text.append("@prefix ").append(name).append(": ").append(to_ntriples({TermKind::iri, iri})).append(row_end);
    }
    return text.empty() ? text : text + '\n';
  }
  void append_term(std::string& out, TermView term) const { append_turtle_term(out, term, prefixes); }

  PrefixTable prefixes;
};

/// The expanded form, which needs no context. Neighbouring rows of one subject share a node object.
struct JsonLd : Plain {
  static constexpr std::string_view row_separator = ",", row_start = "\n{\"@id\":", row_end = "]}", tail = "\n]\n";
  static constexpr std::string_view iri_start = "\"", iri_end = "\"";
  static constexpr bool writes_node_objects = true;

  static std::string head(const Columns& /*columns*/) { return "["; }
  static void append_term(std::string& out, TermView term) { append_jsonld_term(out, term); }
};

}  // namespace asterism::dialect
