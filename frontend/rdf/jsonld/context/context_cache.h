#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <unordered_map>

#include "frontend/rdf/jsonld/context/context_processor.h"

namespace asterism::jsonld {

/// Applies contexts for one thread in one file, and remembers the results: items usually repeat their contexts.
class ContextCache {
 public:
  /// How a term with a scoped context is used.
  enum class Use : uint8_t { as_property, as_type, as_key_of_type_map };

  ContextCache(RemoteContexts& remote, std::string_view document_base, const StopSignal* stop)
      : remote_(remote), document_base_(document_base), stop_(stop) {}

  /// For the `@context` of an object.
  ContextPointer with_embedded(const Context& active, const Json& local);
  /// Faults are placed at `place`, where the term is used.
  ContextPointer with_scoped(const Context& active, const ScopedContext& scoped, Use use, const char* place);

 private:
  template <class Process>
  ContextPointer remembered(const Context& active, char kind, std::string_view base_url, std::string_view json,
                            const char* anchor, Process process);

  struct Entry {
    ContextPointer active;  ///< Keeps its address, which is in the key, from being used again.
    ContextPointer result;
  };

  RemoteContexts& remote_;
  std::string_view document_base_;
  const StopSignal* stop_;
  std::unordered_map<std::string, Entry> entries_;
  size_t bytes_ = 0;
  size_t largest_entry_ = 0;
  std::string key_;
};

}  // namespace asterism::jsonld
