#include "server/protocol/negotiation.h"

#include <algorithm>
#include <charconv>
#include <span>
#include <string>
#include <vector>

#include "server/http/status.h"
#include "server/protocol/field_values.h"

namespace asterism::protocol {
namespace {

// Where a client likes several equally, the first is sent.
constexpr Representation solution_representations[] = {
    {"application/sparql-results+json", ResultFormat::json},
    {"application/sparql-results+xml", ResultFormat::xml},
    {"text/tab-separated-values", ResultFormat::tsv},
    {"text/csv", ResultFormat::csv},
    {"application/json", ResultFormat::json},
    {"application/xml", ResultFormat::xml},
    {"text/plain", ResultFormat::table},
    {"text/vnd.graphviz", ResultFormat::dot},
};
constexpr Representation graph_representations[] = {
    {"text/turtle", ResultFormat::ttl},       {"application/n-triples", ResultFormat::nt},
    {"application/rdf+xml", std::nullopt},    {"text/tab-separated-values", ResultFormat::tsv},
    {"text/csv", ResultFormat::csv},          {"application/x-turtle", ResultFormat::ttl},
    {"text/n3", ResultFormat::ttl},           {"application/xml", std::nullopt},
    {"text/plain", ResultFormat::nt},         {"application/ld+json", ResultFormat::jsonld},
    {"text/vnd.graphviz", ResultFormat::dot},
};

struct MediaRange {
  std::string_view pattern;
  double quality = 1;
};

/// How well an Accept field likes a media type.
struct Liking {
  double quality = 0;
  int precision = 0;

  auto operator<=>(const Liking&) const = default;
};

std::vector<MediaRange> read_accept(std::string_view accept) {
  std::vector<MediaRange> ranges;
  while (!accept.empty()) {
    std::string_view parameters = take_item(accept, ',');
    MediaRange range{take_item(parameters, ';')};
    const std::string_view quality = parameter_value(parameters, "q");
    std::from_chars(quality.data(), quality.data() + quality.size(), range.quality);
    if (!range.pattern.empty()) ranges.push_back(range);
  }
  if (ranges.empty()) ranges.push_back({"*/*"});
  return ranges;
}

/// 0 if the pattern does not cover the type.
int precision_of(std::string_view pattern, std::string_view type) {
  if (same_ignoring_case(pattern, type)) return 3;
  if (pattern == "*/*" || pattern == "*") return 1;
  if (!pattern.ends_with("/*")) return 0;
  pattern.remove_suffix(1);
  return same_ignoring_case(pattern, type.substr(0, pattern.size())) ? 2 : 0;
}

/// The most precise range decides, so `text/csv;q=0` makes an exception to `*/*`.
Liking liking_of(std::span<const MediaRange> ranges, std::string_view type) {
  Liking liking;
  for (const MediaRange& range : ranges) {
    if (const int precision = precision_of(range.pattern, type); precision > liking.precision) {
      liking = {range.quality, precision};
    }
  }
  return liking;
}

const Representation* find_named(std::span<const Representation> offers, std::string_view name) {
  if (name.empty()) return nullptr;
  const std::optional<ResultFormat> format = result_format_by_name(name);
  for (const Representation& offer : offers) {
    if (same_ignoring_case(name, offer.media_type)) return &offer;
    if (offer.format ? offer.format == format : same_ignoring_case(name, "rdfxml")) return &offer;
  }
  return nullptr;
}

/// Whether the name is that of a format of any kind of result, here or for SPARQLWrapper. That also sends lists of
/// media types, and says in its Accept field what it means.
bool is_known_format(std::string_view name) {
  constexpr std::string_view other_names[] = {"turtle", "n3", "rdf", "rdf+xml", "json-ld"};
  if (std::ranges::count(other_names, name) != 0) return true;
  return std::ranges::any_of(read_accept(name), [](const MediaRange& range) {
    return range.pattern == "*/*" || find_named(solution_representations, range.pattern) != nullptr ||
           find_named(graph_representations, range.pattern) != nullptr;
  });
}

}  // namespace

const Representation& negotiate(ResultKind kind, std::string_view accept, std::string_view format) {
  std::span<const Representation> offers = solution_representations;
  if (kind == ResultKind::graph) offers = graph_representations;
  if (const Representation* const named = find_named(offers, format)) return *named;
  if (!is_known_format(format)) {
    throw http::Refusal(http::Status::bad_request,
                        "the parameter format must be json, xml, tsv, csv, table, ttl, nt, rdfxml, jsonld, dot or one "
                        "of their media types");
  }

  const std::vector<MediaRange> ranges = read_accept(accept);
  const Representation* best = nullptr;
  Liking best_liking;
  for (const Representation& offer : offers) {
    if (const Liking liking = liking_of(ranges, offer.media_type); liking.quality > 0 && liking > best_liking) {
      best = &offer;
      best_liking = liking;
    }
  }
  if (best != nullptr) return *best;

  std::string cause = "the Accept field allows none of the types that this result can have:";
  for (const Representation& offer : offers) cause.append("\n  ").append(offer.media_type);
  throw http::Refusal(http::Status::not_acceptable, cause);
}

}  // namespace asterism::protocol
