#include "engine/update/fetching.h"

#include <algorithm>
#include <array>

#include "frontend/remote/allowed_iris.h"
#include "frontend/remote/http_client.h"

namespace asterism {

FetchedRdf fetch_rdf(const std::string& iri, const AllowedServices& allowed, uint64_t most_bytes,
                     const StopSignal& stop) {
  // Servers call anything text/plain or application/xml, so for such types the name and the content decide.
  using TypedFormat = std::pair<std::string_view, RdfFormat>;
  constexpr auto formats = std::to_array<TypedFormat>({{"text/turtle", RdfFormat::turtle},
                                                       {"application/n-triples", RdfFormat::ntriples},
                                                       {"application/rdf+xml", RdfFormat::rdfxml},
                                                       {"application/ld+json", RdfFormat::jsonld},
                                                       {"application/n-quads", RdfFormat::nquads},
                                                       {"application/trig", RdfFormat::trig}});
  std::string accepted;
  for (const TypedFormat& format : formats) accepted.append(format.first).append(", ");
  accepted += "*/*;q=0.1";
  remote::HttpClient client(allowed, stop);
  FetchedRdf fetched{remote::fetch_document(client, {"LOAD", iri, accepted}, most_bytes)};
  const auto* named = std::ranges::find(formats, fetched.document.media_type, &TypedFormat::first);
  if (named != formats.end()) fetched.format = named->second;
  return fetched;
}

decltype(ReadOptions::fetch_context) context_fetcher(AllowedServices allowed, const StopSignal* stop) {
  return [allowed = std::move(allowed), stop](const std::string& iri) -> std::optional<FetchedDocument> {
    constexpr uint64_t most_bytes = uint64_t{64} << 20;
    if (!remote::is_allowed(iri, allowed)) return std::nullopt;
    const StopSignal never;
    remote::HttpClient client(allowed, stop != nullptr ? *stop : never);
    return remote::fetch_document(client, {"the JSON-LD context", iri, "application/ld+json, application/json;q=0.9"},
                                  most_bytes);
  };
}

}  // namespace asterism
