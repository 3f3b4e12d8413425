#include "frontend/rdf/rdf_format.h"

#include <array>
#include <string>
#include <utility>

#include "frontend/text/ascii.h"

namespace asterism {
namespace {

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

bool is_named_as_json_lines(std::string_view name) {
  const std::string lower = without_archive_extension(name);
  return lower.ends_with(".jsonl") || lower.ends_with(".ndjson") || lower.ends_with(".ndjsonld");
}

bool is_named_as_json(std::string_view name) {
  return without_archive_extension(name).ends_with(".json") || is_named_as_json_lines(name);
}

}  // namespace asterism
