#include "frontend/rdf/rdf_format.h"

#include <array>
#include <string>
#include <utility>

#include "frontend/text/ascii.h"

namespace asterism {
namespace {

constexpr auto registered_media_types = std::to_array<std::pair<std::string_view, RdfFormat>>({
    {"text/turtle", RdfFormat::turtle},
    {"application/n-triples", RdfFormat::ntriples},
    {"application/rdf+xml", RdfFormat::rdfxml},
    {"application/ld+json", RdfFormat::jsonld},
    {"application/n-quads", RdfFormat::nquads},
    {"application/trig", RdfFormat::trig},
});

/// In lower case.
std::string without_archive_extension(std::string_view name) {
  std::string lower = ascii::lower_case(name);
  for (const std::string_view archive : {".gz", ".gzip", ".bz2", ".xz", ".zst", ".zstd"}) {
    if (lower.ends_with(archive)) lower.resize(lower.size() - archive.size());
  }
  return lower;
}

}  // namespace

std::string_view rdf_format_title(RdfFormat format) {
  constexpr std::array titles{"N-Triples", "Turtle", "N-Quads", "TriG", "RDF/XML", "JSON-LD"};
  return titles[static_cast<size_t>(format)];
}

std::optional<RdfFormat> rdf_format_by_file_name(std::string_view name) {
  using enum RdfFormat;
  constexpr std::array<std::pair<std::string_view, RdfFormat>, 12> extensions{{
      {".nt", ntriples},
      {".ntriples", ntriples},
      {".ttl", turtle},
      {".turtle", turtle},
      {".n3", turtle},
      {".nq", nquads},
      {".nquads", nquads},
      {".trig", trig},
      {".rdf", rdfxml},
      {".rdfxml", rdfxml},
      {".jsonld", jsonld},
      {".json-ld", jsonld},
  }};
  const std::string lower = without_archive_extension(name);
  for (const auto& [extension, format] : extensions) {
    if (lower.ends_with(extension)) return format;
  }
  return std::nullopt;
}

std::optional<RdfFormat> rdf_format_by_media_type(std::string_view type) {
  const std::string lower = ascii::lower_case(type);
  for (const auto& [name, format] : registered_media_types) {
    if (lower == name) return format;
  }
  // Turtle had this type before it was registered.
  return lower == "application/x-turtle" ? std::optional(RdfFormat::turtle) : std::nullopt;
}

std::string rdf_media_types() {
  std::string list;
  for (const auto& [name, format] : registered_media_types) list.append(list.empty() ? "" : ", ").append(name);
  return list;
}

bool is_named_as_json_lines(std::string_view name) {
  const std::string lower = without_archive_extension(name);
  return lower.ends_with(".jsonl") || lower.ends_with(".ndjson") || lower.ends_with(".ndjsonld");
}

bool is_named_as_json(std::string_view name) {
  return without_archive_extension(name).ends_with(".json") || is_named_as_json_lines(name);
}

}  // namespace asterism
