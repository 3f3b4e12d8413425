#include "frontend/results/result_format.h"

#include <algorithm>
#include <string>

#include "frontend/text/ascii.h"

namespace asterism {
namespace {

/// The usual spelling, and another that is accepted.
using Spellings = std::array<std::string_view, 2>;

struct ResultFormatNames {
  Spellings name, extension, media_type;
};

constexpr std::array<ResultFormatNames, result_formats.size()> result_format_names{{
    {{"table"}, {".txt"}, {"text/plain"}},
    {{"tsv"}, {".tsv"}, {"text/tab-separated-values"}},
    {{"csv"}, {".csv"}, {"text/csv"}},
    {{"json"}, {".srj", ".json"}, {"application/sparql-results+json", "application/json"}},
    {{"xml"}, {".srx", ".xml"}, {"application/sparql-results+xml", "application/xml"}},
    {{"nt", "ntriples"}, {".nt"}, {"application/n-triples"}},
    {{"ttl", "turtle"}, {".ttl"}, {"text/turtle", "application/x-turtle"}},
    {{"jsonld", "json-ld"}, {".jsonld"}, {"application/ld+json"}},
    {{"dot"}, {".dot", ".gv"}, {"text/vnd.graphviz"}},
}};

const ResultFormatNames& names_of(ResultFormat format) { return result_format_names[static_cast<size_t>(format)]; }

std::optional<ResultFormat> find_result_format(Spellings ResultFormatNames::* field, std::string_view spelling) {
  if (spelling.empty()) return std::nullopt;
  const std::string lower = ascii::lower_case(spelling);
  for (const ResultFormat format : result_formats) {
    const Spellings& spellings = names_of(format).*field;
    if (std::find(spellings.begin(), spellings.end(), lower) != spellings.end()) return format;
  }
  return std::nullopt;
}

}  // namespace

std::string_view format_name(ResultFormat format) { return names_of(format).name[0]; }
std::string_view format_extension(ResultFormat format) { return names_of(format).extension[0]; }
std::string_view format_media_type(ResultFormat format) { return names_of(format).media_type[0]; }

std::optional<ResultFormat> result_format_by_name(std::string_view name) {
  return find_result_format(&ResultFormatNames::name, name);
}

std::optional<ResultFormat> result_format_by_extension(std::string_view extension) {
  return find_result_format(&ResultFormatNames::extension, extension);
}

std::optional<ResultFormat> result_format_by_media_type(std::string_view media_type) {
  while (!media_type.empty() && ascii::is_blank(media_type.front())) media_type.remove_prefix(1);
  return find_result_format(&ResultFormatNames::media_type, media_type.substr(0, media_type.find_first_of("; \t")));
}

bool can_express(ResultFormat format, ResultKind kind) {
  switch (format) {
    case ResultFormat::table:
    case ResultFormat::tsv:
    case ResultFormat::csv: return true;
    case ResultFormat::dot: return kind != ResultKind::boolean;
    case ResultFormat::json:
    case ResultFormat::xml: return kind != ResultKind::graph;
    case ResultFormat::nt:
    case ResultFormat::ttl:
    case ResultFormat::jsonld: return kind == ResultKind::graph;
  }
  return false;
}

}  // namespace asterism
