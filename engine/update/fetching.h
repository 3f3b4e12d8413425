#pragma once

#include "engine/options.h"

// Documents from the web, for LOAD and for JSON-LD's contexts.
namespace asterism {

struct FetchedRdf {
  FetchedDocument document;
  std::optional<RdfFormat> format;  ///< If its media type names one.
};

/// Throws if the IRI is not allowed, the transfer fails, or the document has more than `most_bytes`.
FetchedRdf fetch_rdf(const std::string& iri, const AllowedServices& allowed, uint64_t most_bytes,
                     const StopSignal& stop);

/// What ReadOptions::fetch_context needs. The signal, which may be null, outlives it.
decltype(ReadOptions::fetch_context) context_fetcher(AllowedServices allowed, const StopSignal* stop);

}  // namespace asterism
