#include "frontend/rdf/sources/content_sniffer.h"

#include <algorithm>
#include <array>
#include <string>

#include "frontend/rdf/lines/checked_line_parser.h"
#include "frontend/rdf/turtle/turtle_splitter.h"
#include "frontend/text/ascii.h"

namespace asterism {
namespace {

constexpr size_t sniffed_lines = 100;

std::string_view without_leading_space(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
}

bool has_part(std::string_view text, std::string_view part) { return text.find(part) != std::string_view::npos; }

/// An XML document's first tag has a space or a `?` or `!` where an IRI cannot.
bool starts_like_xml(std::string_view start) {
  start = without_leading_space(start);
  if (start.starts_with("<?xml") || start.starts_with("<!")) return true;
  const std::string_view tag = start.substr(0, start.find('>'));
  return tag.starts_with('<') && tag.find_first_of(" \t\r\n") < tag.rfind("xmlns") && has_part(tag, "xmlns");
}

/// The place after the first `mark` from `at` on, or the text's end.
size_t place_after(std::string_view text, std::string_view mark, size_t at) {
  const size_t found = text.find(mark, at);
  return found == std::string_view::npos ? text.size() : found + mark.size();
}

/// The start of the root element's tag, in lower case. Empty where a `<` is astray before its end, as the XML parser
/// will say where that is.
std::string root_tag(std::string_view start) {
  bool in_declaration = false;
  bool in_subset = false;
  for (size_t at = 0; at < start.size();) {
    const std::string_view rest = start.substr(at);
    if (rest.starts_with("<!--") || rest.starts_with("<?")) {
      at = place_after(start, rest[1] == '?' ? "?>" : "-->", at + 2);
    } else if (in_declaration && (rest[0] == '"' || rest[0] == '\'')) {
      at = place_after(start, rest.substr(0, 1), at + 1);
    } else if (rest[0] == '<' && !rest.starts_with("<!")) {
      const std::string_view tag = rest.substr(0, rest.find('>'));
      return in_declaration || in_subset || has_part(tag.substr(1), "<") ? "" : ascii::lower_case(tag);
    } else {
      if (rest[0] == '<' || rest[0] == '>') in_declaration = rest[0] == '<';
      if (rest[0] == '[' || rest[0] == ']') in_subset = rest[0] == '[';
      ++at;
    }
  }
  return {};
}

/// Of Manchester syntax and the functional syntax, which may have comments before their first keyword.
const char* text_syntax_of_owl(std::string_view start) {
  while (start.starts_with('#'))
    start = without_leading_space(start.substr(std::min(start.find_first_of("\r\n"), start.size())));
  for (const std::string_view keyword : {"Prefix", "Ontology", "Namespace", "Class"}) {
    if (!start.starts_with(keyword)) continue;
    const std::string_view rest = start.substr(keyword.size());
    if (rest.starts_with(':'))
      return "OWL's Manchester syntax is not supported; save the ontology as RDF/XML or Turtle";
    if (without_leading_space(rest).starts_with('(')) {
      return "OWL's functional syntax is not supported; save the ontology as RDF/XML or Turtle";
    }
  }
  return nullptr;
}

bool starts_like_html(std::string_view start) {
  const std::string lower = ascii::lower_case(start.substr(0, 200));
  if (lower.starts_with("<!doctype html")) return true;
  if (starts_like_xml(start)) return root_tag(start).starts_with("<html");
  const bool has_tag = lower.starts_with("<html>") || lower.starts_with("<html ") || lower.starts_with("<head>");
  return has_tag && has_part(ascii::lower_case(start), "</");
}

struct LineCounts {
  size_t triples = 0, quads = 0, others = 0;
  bool first_is_directive = false;
};

LineCounts count_line_shapes(std::string_view start, bool is_whole_file) {
  LineCounts counts;
  for (size_t seen = 0; !start.empty() && seen < sniffed_lines; seen = counts.triples + counts.quads + counts.others) {
    const auto line_end = std::ranges::find_if(start, ascii::is_line_end);
    if (line_end == start.end() && !is_whole_file) break;
    const std::string_view line(start.begin(), line_end);
    start.remove_prefix(std::min(line.size() + 1, start.size()));
    try {
      if (const auto shape = read_line_shape(line)) ++(shape->graph ? counts.quads : counts.triples);
    } catch (const SyntaxFault&) {
      const std::string_view word = TurtleLexer(line).next().text;
      const bool is_directive = word == "@prefix" || word == "@base";
      if (counts.others++ == 0 && is_directive) counts.first_is_directive = true;
    }
  }
  return counts;
}

bool starts_with_valid_trig(std::string_view start, bool is_whole_file) {
  struct : StatementSink {
    void add(unsigned, const Statement&) override {}
  } nowhere;
  const Document document;
  const ReadOptions options;
  ChunkOutput output(document, start, options, nowhere, 0);
  try {
    TurtleSplitter(document, nowhere).cut(start, is_whole_file).parse(output);
  } catch (const SyntaxFault&) {
    return false;
  }
  return output.finish().statements != 0;
}

}  // namespace

std::optional<std::string_view> sniff_foreign_content(std::string_view start) {
  using namespace std::string_view_literals;
  if (start.starts_with("PK\3\4")) return "this is a zip archive; unpack it first";
  if (start.starts_with("7z\xBC\xAF")) return "this is a 7z archive; unpack it first";
  if (start.size() > 263 && (start.substr(257, 6) == "ustar\0"sv || start.substr(257, 8) == "ustar  \0"sv)) {
    return "this is a tar archive; unpack it first";
  }
  if (start.starts_with("$HDT")) return "HDT is not supported; convert the file to N-Triples";
  if (start.starts_with("%PDF")) return "this is a PDF document, not RDF";
  start = without_leading_space(start);
  if (start.empty()) return std::nullopt;
  if (start.starts_with("version https://git-lfs"))
    return "this is a Git LFS pointer; get the data with `git lfs pull`";
  if (starts_like_html(start)) return "this is an HTML page, not RDF; a download may have saved an error page";
  if (const char* const owl = text_syntax_of_owl(start)) return owl;
  if (starts_like_xml(start)) {
    const std::string root = root_tag(start);
    if (root.starts_with("<ontology") && has_part(root, "2002/07/owl#") && !has_part(root, ":about")) {
      return "OWL/XML is not supported; save the ontology as RDF/XML or Turtle";
    }
    if (root.starts_with("<trix")) return "TriX is not supported; convert the file to N-Quads";
    if (!root.empty() && !has_part(root, "xmlns")) {
      return "this is XML, but not RDF/XML: its root declares no namespace";
    }
  }
  return std::nullopt;
}

bool starts_like_json(std::string_view start) {
  start = without_leading_space(start);
  const std::string_view next = without_leading_space(start.substr(start.empty() ? 0 : 1));
  // Turtle may start with `[]`, but does not end there.
  if (start.starts_with('['))
    return next.starts_with('{') || (next.starts_with(']') && without_leading_space(next.substr(1)).empty());
  return start.starts_with('{') && next.starts_with('"');
}

bool is_plain_json(std::string_view start) {
  constexpr std::array signs{R"("@context")", R"("@id")", R"("@graph")", R"("@type")", R"("@value")"};
  return starts_like_json(start) && has_part(start, "\"") &&
         std::ranges::none_of(signs, [&](const char* sign) { return has_part(start, sign); });
}

std::optional<RdfFormat> sniff_rdf_format(std::string_view start, bool is_whole_file) {
  if (starts_like_json(start)) return RdfFormat::jsonld;
  if (starts_like_xml(start)) return RdfFormat::rdfxml;
  const LineCounts counts = count_line_shapes(start, is_whole_file);
  if (counts.others != 0 && (counts.first_is_directive || starts_with_valid_trig(start, is_whole_file))) {
    return RdfFormat::trig;
  }
  if (counts.triples + counts.quads > counts.others) return counts.quads == 0 ? RdfFormat::ntriples : RdfFormat::nquads;
  return std::nullopt;
}

}  // namespace asterism
