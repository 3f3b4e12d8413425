#include "engine/update/fetching.h"

#include "frontend/rdf/rdf_format.h"
#include "frontend/remote/allowed_iris.h"
#include "frontend/remote/http_client.h"

namespace asterism {

FetchedRdf fetch_rdf(const std::string& iri, const AllowedServices& allowed, uint64_t most_bytes,
                     const StopSignal& stop) {
  const std::string accepted = rdf_media_types() + ", */*;q=0.1";
  remote::HttpClient client(allowed, stop);
  FetchedRdf fetched{remote::fetch_document(client, {"LOAD", iri, accepted}, most_bytes)};
  // Servers call anything text/plain or application/xml, so for such types the name and the content decide.
  fetched.format = rdf_format_by_media_type(fetched.document.media_type);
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
