#include "frontend/rdf/sources/content_sniffer.h"

#include <algorithm>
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

/// The start of the root element's tag, in lower case.
std::string root_tag(std::string_view start) {
  for (size_t at = start.find('<'); at < start.size() - 1; at = start.find('<', at + 1)) {
    if (start.substr(at, 4) == "<!--") {
      at = std::min(start.find("-->", at), start.size() - 1);
    } else if (start.substr(at, 8) == "<!ENTITY") {
      const size_t quote = std::min(start.find_first_of("\"'", at), start.size() - 1);
      at = std::min(start.find(start[quote], quote + 1), start.size() - 1);
    } else if (start[at + 1] != '!' && start[at + 1] != '?') {
      return ascii::lower_case(start.substr(at, start.find('>', at) - at));
    }
  }
  return {};
}

bool starts_like_html(std::string_view start) {
  const std::string lower = ascii::lower_case(start.substr(0, 200));
  if (lower.starts_with("<!doctype html")) return true;
  if (starts_like_xml(start)) return root_tag(start).starts_with("<html");
  const bool has_tag = lower.starts_with("<html>") || lower.starts_with("<html ") || lower.starts_with("<head>");
  return has_tag && has_part(ascii::lower_case(start), "</");
}

bool starts_like_json(std::string_view start) {
  if (start.starts_with('[')) return without_leading_space(start.substr(1)).starts_with('{');
  return start.starts_with('{') && without_leading_space(start.substr(1)).starts_with('"');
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
  if (starts_like_json(start)) return "this is JSON; JSON-LD is not supported, so convert it to N-Quads or Turtle";
  const char* const owl = "this is one of OWL's own syntaxes, not RDF; save the ontology as RDF/XML or Turtle";
  if (start.starts_with("Prefix(") || start.starts_with("Ontology(")) return owl;
  if (starts_like_xml(start)) {
    const std::string root = root_tag(start);
    if (root.starts_with("<ontology") && has_part(root, "2002/07/owl#") && !has_part(root, ":about")) return owl;
    if (root.starts_with("<trix")) return "TriX is not supported; convert the file to N-Quads";
    if (!root.empty() && !has_part(root, "xmlns")) {
      return "this is XML, but not RDF/XML: its root declares no namespace";
    }
  }
  return std::nullopt;
}

std::optional<RdfFormat> sniff_rdf_format(std::string_view start, bool is_whole_file) {
  if (starts_like_xml(start)) return RdfFormat::rdfxml;
  const LineCounts counts = count_line_shapes(start, is_whole_file);
  if (counts.others != 0 && (counts.first_is_directive || starts_with_valid_trig(start, is_whole_file))) {
    return RdfFormat::trig;
  }
  if (counts.triples + counts.quads > counts.others) return counts.quads == 0 ? RdfFormat::ntriples : RdfFormat::nquads;
  return std::nullopt;
}

}  // namespace asterism
