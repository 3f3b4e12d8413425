#pragma once

#include <exception>
#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "frontend/rdf/jsonld/json/json_parser.h"
#include "frontend/rdf/reader.h"

namespace asterism::jsonld {

struct RemoteContext {
  std::string url;  ///< After redirects.
  std::string text;
  JsonParser parser;
  const Json* context = nullptr;  ///< The document's `@context`.
};

/// The contexts that documents name by IRI. Each is read or fetched once, and only as the options allow. Safe to use
/// from many threads.
class RemoteContexts {
 public:
  explicit RemoteContexts(const ReadOptions& options) : options_(options) {}

  /// Throws an Error without a place, the same one each time.
  const RemoteContext& get(const std::string& iri);

 private:
  struct Outcome {
    std::unique_ptr<RemoteContext> context;
    std::exception_ptr failure;
  };

  std::unique_ptr<RemoteContext> load(const std::string& iri);
  FetchedDocument retrieve(const std::string& iri) const;

  const ReadOptions& options_;
  std::mutex mutex_;
  std::map<std::string, Outcome> outcomes_;
  size_t bytes_ = 0;
};

}  // namespace asterism::jsonld
