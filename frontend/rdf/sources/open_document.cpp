#include "frontend/rdf/sources/open_document.h"

#include <utility>

#include <fmt/core.h>

#include "frontend/rdf/rdf_format.h"
#include "frontend/rdf/sources/content_sniffer.h"
#include "frontend/rdf/xml/xml_encoding.h"
#include "frontend/text/byte_search.h"
#include "frontend/text/iri.h"
#include "frontend/text/streams/decompress.h"
#include "frontend/text/streams/transcode.h"
#include "frontend/text/utf8.h"

namespace asterism {
namespace {

constexpr size_t sniffed_bytes = size_t{32} << 10;

std::string checked_option_iri(const std::string& iri, std::string_view role) {
  if (!iri.empty() &&
      (!has_scheme(iri) || contains_byte(iri, is_forbidden_in_iri) || utf8::find_invalid(iri) != nullptr)) {
    throw Error(ErrorKind::usage, fmt::format("{} must be an absolute IRI without angle brackets or spaces, such as "
                                              "http://example.org/data, not '{}'",
                                              role, iri));
  }
  return iri;
}

bool is_line_format(RdfFormat format) { return format == RdfFormat::ntriples || format == RdfFormat::nquads; }

/// Whether the parser of the format `named` reads what looks like `seen`, if need be by tolerating graphs.
bool can_read_as(RdfFormat named, RdfFormat seen) {
  const auto stands_alone = [](RdfFormat format) { return format == RdfFormat::rdfxml || format == RdfFormat::jsonld; };
  if (stands_alone(named) || stands_alone(seen)) return named == seen;
  return seen == RdfFormat::ntriples || is_line_format(named) == is_line_format(seen);
}

/// Says why a file cannot be read, if its start shows that. `named` is the format of an option or of its extension.
std::optional<std::string_view> find_obstacle(const SourceFile& file, std::string_view start,
                                              std::optional<RdfFormat> named, const ReadOptions& options) {
  if (named == RdfFormat::jsonld || !starts_like_json(start)) return sniff_foreign_content(start);
  if (options.format) return "this is JSON; JSON-LD is read with --input-format jsonld";
  // A long file may have its context at the end.
  const bool may_show_later = start.size() == sniffed_bytes && is_named_as_json(file.path) && !file.found_in_folder;
  if (may_show_later || !is_plain_json(start)) return std::nullopt;
  return "this is JSON without a @context or another keyword; if it is JSON-LD, use --input-format jsonld";
}

/// Chooses between a file's name and its content. False if the file is to be left out.
bool settle_format(const SourceFile& file, InputStream& input, const ReadOptions& options, const WarningHandler& warn,
                   Document& document) {
  const auto tolerate = [&](std::string_view fault, std::string_view remedy) {
    if (options.strict) throw input.error(ErrorKind::bad_input, std::string(fault));
    warn(input.error(ErrorKind::bad_input, fmt::format("{}; {}", fault, remedy)));
  };
  const std::string_view start = input.peek(sniffed_bytes).substr(0, sniffed_bytes);
  const std::optional<RdfFormat> named = options.format ? options.format : rdf_format_by_file_name(file.path);
  const auto foreign = find_obstacle(file, start, named, options);
  const auto seen = foreign || options.format ? std::nullopt : sniff_rdf_format(start, start.size() < sniffed_bytes);
  const bool is_other_xml = seen == RdfFormat::rdfxml && start.find("22-rdf-syntax-ns#") == std::string_view::npos;
  if (!named && (!seen || is_other_xml) && file.found_in_folder) {
    tolerate(foreign.value_or("this does not look like RDF"), "the file is left out");
    return false;
  }
  if (start.empty()) warn(input.error(ErrorKind::bad_input, "the file is empty"));
  if (foreign) throw input.error(ErrorKind::bad_input, std::string(*foreign));

  if (named && (!seen || can_read_as(*named, *seen))) {
    document.format = *named;
    if (*named == RdfFormat::ntriples || *named == RdfFormat::turtle) {
      document.named_graphs = options.format ? NamedGraphs::refused : NamedGraphs::tolerated;
    }
    return true;
  }
  document.format = seen.value_or(is_named_as_json(file.path) ? RdfFormat::jsonld : RdfFormat::trig);
  document.format_is_guessed = true;
  if (named) {
    tolerate(fmt::format("the name says {}, but the content is {}", rdf_format_title(*named),
                         *seen == RdfFormat::trig ? "Turtle or TriG" : rdf_format_title(*seen)),
             "it is read by its content");
  }
  return true;
}

}  // namespace

InputStream decoded(InputStream input, bool* was_unicode) {
  // A file may be compressed twice, as when a server compresses an archive again.
  return as_utf8(decompressed(decompressed(std::move(input))), was_unicode);
}

std::optional<OpenDocument> open_document(const SourceFile& file, InputStream input, const ReadOptions& options,
                                          const WarningHandler& warn) {
  Document document{.name = input.name(),
                    .base = checked_option_iri(options.base, "the base"),
                    .graph = checked_option_iri(file.graph, "a graph's name"),
                    .blank_scope = fmt::format("f{}", file.number)};
  if (document.base.empty()) document.base = file_iri(file.path == "-" ? "/dev/stdin" : file.path);
  bool was_unicode = false;
  input = decoded(std::move(input), &was_unicode);
  if (!settle_format(file, input, options, warn, document)) return std::nullopt;
  if (file.is_one_graph && document.named_graphs != NamedGraphs::refused) document.named_graphs = NamedGraphs::unwanted;
  if (document.format == RdfFormat::rdfxml) input = apply_declared_encoding(std::move(input), was_unicode);
  return OpenDocument{std::make_shared<const Document>(std::move(document)),
                      std::make_unique<InputStream>(std::move(input))};
}

}  // namespace asterism
