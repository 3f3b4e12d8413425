#pragma once

#include <cstddef>
#include <memory>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/rdf/jsonld/context/context.h"
#include "frontend/rdf/jsonld/context/remote_contexts.h"

namespace asterism::jsonld {

/// The arguments of the standard's Context Processing Algorithm.
struct Processing {
  std::string_view base_url;  ///< Of the document in which the context stands.
  bool overrides_protected = false;
  bool propagates = true;
  /// Whether a scoped context is merely tried out, where its term is defined.
  bool is_trial = false;
};

/// Applies one local context, with all that it refers to. The sections of "JSON-LD 1.1 Processing Algorithms and API"
/// are 4.1 here and 4.2 in term_definer.h. A message starts with the standard's error code.
class ContextProcessor {
 public:
  /// With an `anchor`, the context is not part of the text being read, and all its faults are placed there.
  ContextProcessor(RemoteContexts& remote, std::string_view document_base, const char* anchor)
      : remote_(remote), document_base_(document_base), anchor_(anchor) {}

  /// Throws a ContextFault.
  ContextPointer process(ContextPointer active, const Json& local, Processing how);
  /// The same for one item of an array, whose `@propagate` does not count.
  ContextPointer process_item(ContextPointer active, const Json& item, const Processing& how);

  /// About the memory of all that it has made.
  size_t bytes() const { return bytes_; }

  [[noreturn]] void fail(const Json& at, std::string_view message, ErrorKind kind = ErrorKind::bad_input) const;
  /// Counts memory that the context gains, against the limit.
  void charge(Context& context, size_t bytes, const Json& at);

  /// One level of recursion through contexts and terms that depend on each other, which it bounds.
  class Level {
   public:
    Level(ContextProcessor& processor, const Json& at);
    Level(const Level&) = delete;
    Level& operator=(const Level&) = delete;
    ~Level() { --processor_.levels_; }

   private:
    ContextProcessor& processor_;
  };

 private:
  struct OpenRemote {
    std::string iri;
    const char* place;  ///< Where it is named.
  };

  std::shared_ptr<Context> layer_on(const ContextPointer& active, const Json& at);
  ContextPointer nullify(const ContextPointer& active, const Json& null, const Processing& how);
  ContextPointer process_remote(ContextPointer active, const Json& reference, Processing how);
  ContextPointer process_definition(const ContextPointer& active, const Json& definition, const Processing& how);
  const RemoteContext& load(const std::string& iri, const Json& reference);
  std::vector<Json> with_import(const Json& definition, const Processing& how);
  void set_defaults(Context& context, const Json& definition) const;

  RemoteContexts& remote_;
  std::string_view document_base_;
  const char* anchor_;
  std::vector<OpenRemote> open_;
  std::set<std::string> tried_;
  size_t levels_ = 0;
  size_t bytes_ = 0;
};

/// Whether the value is one that `@direction` may have in a context.
inline bool is_direction_or_null(const Json& value) {
  return value.is_null() || (value.is_string() && (value.text == "ltr" || value.text == "rtl"));
}

}  // namespace asterism::jsonld
