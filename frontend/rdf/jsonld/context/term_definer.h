#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "frontend/rdf/jsonld/context/context_processor.h"

namespace asterism::jsonld {

/// Adds the terms of one context definition to a context, each after those that it depends on. This is the standard's
/// Create Term Definition algorithm. In each method, `entry` is the member whose key is the term.
class TermDefiner {
 public:
  TermDefiner(ContextProcessor& processor, std::shared_ptr<Context> context, const Json& definition,
              const Processing& how);

  void define_all();

 private:
  enum class Progress : uint8_t { waiting, begun, done };
  struct LocalTerm {
    const Json* entry;
    Progress progress = Progress::waiting;
  };
  using Meaning = TermDefinition::Meaning;

  /// Does nothing unless the definition has the term.
  void define(std::string_view term);
  /// Nothing for a term that is to be ignored.
  std::optional<TermDefinition> create(const Json& entry);
  void check_form(const Json& entry) const;
  /// Empty for null.
  std::string expand(std::string_view text);
  void set_type(const Json& entry, Meaning& meaning);
  void set_reverse(const Json& entry, const Json& reverse, Meaning& meaning);
  void set_given_iri(const Json& entry, const Json& id, Meaning& meaning);
  void set_implied_iri(const Json& entry, Meaning& meaning);
  void set_containers(const Json& entry, Meaning& meaning);
  void set_options(const Json& entry, Meaning& meaning) const;
  std::shared_ptr<const ScopedContext> scoped_context(const Json& entry, const Json& local);
  bool protection_by(const Json& object, bool otherwise) const;
  [[noreturn]] void fail(const Json& entry, std::string_view code, std::string_view why) const;

  ContextProcessor& processor_;
  std::shared_ptr<Context> context_;
  const Json& definition_;
  const Processing& how_;
  bool protects_all_;
  std::unordered_map<std::string_view, LocalTerm> local_terms_;
};

}  // namespace asterism::jsonld
