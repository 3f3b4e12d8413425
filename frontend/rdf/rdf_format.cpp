#include "frontend/rdf/rdf_format.h"

#include <array>
#include <string>
#include <utility>

#include "frontend/text/ascii.h"

namespace asterism {

std::string_view rdf_format_title(RdfFormat format) {
  constexpr std::array titles{"N-Triples", "Turtle", "N-Quads", "TriG", "RDF/XML"};
  return titles[static_cast<size_t>(format)];
}

std::optional<RdfFormat> rdf_format_by_file_name(std::string_view name) {
  using enum RdfFormat;
  constexpr std::array<std::pair<std::string_view, RdfFormat>, 10> extensions{{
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
  }};
  std::string lower = ascii::lower_case(name);
  for (const std::string_view archive : {".gz", ".gzip", ".bz2", ".xz", ".zst", ".zstd"}) {
    if (lower.ends_with(archive)) lower.resize(lower.size() - archive.size());
  }
  for (const auto& [extension, format] : extensions) {
    if (lower.ends_with(extension)) return format;
  }
  return std::nullopt;
}

}  // namespace asterism
