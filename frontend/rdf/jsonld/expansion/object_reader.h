#pragma once

#include <algorithm>
#include <memory_resource>
#include <string_view>
#include <vector>

#include "frontend/rdf/jsonld/context/context_cache.h"
#include "frontend/rdf/jsonld/expansion/statement_writer.h"

namespace asterism::jsonld {

/// A member of an object, with its key expanded.
struct Member {
  const Json* json = nullptr;
  const Context* context = nullptr;  ///< The one that holds for its value.
  const TermDefinition* term = nullptr;
  std::string_view iri;  ///< Empty if the member is dropped.
  Keyword keyword = Keyword::not_a_keyword;

  bool is_property() const { return keyword == Keyword::not_a_keyword && !iri.empty(); }
};

/// A JSON object under the contexts that hold in it, with the members of its `@nest`s among its own.
struct Object {
  Object(const Json& json, Arena& arena) : json(json), members(arena.resource()) {}

  const Json& json;
  ContextPointer context;
  ContextPointer context_of_types;  ///< Lacks what the types themselves bring. Null if they bring nothing.
  std::vector<ContextPointer> contexts_of_nests;
  std::pmr::vector<Member> members;
  KeywordSet keywords;
  bool has_properties = false;

  /// The value of the first member that stands for the keyword, or null.
  const Json* find(Keyword keyword) const {
    if (!keywords.has(keyword)) return nullptr;
    return std::ranges::find(members, keyword, &Member::keyword)->json;
  }
  const Context& type_context() const { return context_of_types ? *context_of_types : *context; }
  bool has_only(KeywordSet allowed) const { return !has_properties && keywords.is_within(allowed); }
};

/// Settles which contexts hold in an object and what its keys mean, and checks the values of its keywords.
class ObjectReader {
 public:
  ObjectReader(ContextCache& contexts, StatementWriter& writer, Findings& findings)
      : contexts_(contexts), writer_(writer), findings_(findings) {}

  /// `outer` holds around the object.
  void read(Object& object, const Context& outer, const Target& target);

 private:
  Member member_of(const Json& json, const Context& context);
  void list_members(Object& object, const Json& json, const Context& context);
  bool keeps_scope_of_type(const Json& json, const Context& context);
  void apply_types(Object& object);
  void add_nested(Object& object, const Member& nest);
  void check(Object& object, const Member& member);

  ContextCache& contexts_;
  StatementWriter& writer_;
  Findings& findings_;
};

}  // namespace asterism::jsonld
