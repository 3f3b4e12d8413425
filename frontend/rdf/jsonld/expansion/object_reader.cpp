#include "frontend/rdf/jsonld/expansion/object_reader.h"

#include <algorithm>
#include <tuple>

#include <fmt/core.h>

namespace asterism::jsonld {
namespace {

/// Those that mean something outside a context.
constexpr KeywordSet keywords_of_data{Keyword::id,    Keyword::type,    Keyword::value,   Keyword::language,
                                      Keyword::graph, Keyword::list,    Keyword::set,     Keyword::direction,
                                      Keyword::index, Keyword::reverse, Keyword::included};

/// Null if the keyword may have the value.
const char* fault_in_value(Keyword keyword, const Json& value) {
  switch (keyword) {
    case Keyword::id:
      if (value.is_object()) return "invalid @id value: embedded nodes (JSON-LD-star, RDF-star) are not supported";
      return value.is_string() ? nullptr : "invalid @id value: it must be a string";
    case Keyword::type:
      return std::ranges::all_of(value.as_items(), &Json::is_string) ? nullptr
                                                                     : "invalid type value: a type is a string";
    case Keyword::language:
      return value.is_string() ? nullptr : "invalid language-tagged string: @language must be a string";
    case Keyword::direction:
      return !value.is_null() && is_direction_or_null(value) ? nullptr
                                                             : "invalid base direction: it must be ltr or rtl";
    case Keyword::index: return value.is_string() ? nullptr : "invalid @index value: it must be a string";
    case Keyword::reverse: return value.is_object() ? nullptr : "invalid @reverse value: it must be an object";
    default: return nullptr;
  }
}

}  // namespace

Member ObjectReader::member_of(const Json& json, const Context& context) {
  Member member{.json = &json, .context = &context, .keyword = keyword_of(json.key)};
  if (member.keyword != Keyword::not_a_keyword) return member;
  member.term = context.find(json.key);
  if (member.term != nullptr) {
    member.keyword = member.term->keyword;
    member.iri = member.term->meaning.iri;
  } else if (const auto iri = writer_.expand_iri(context, json.key, {.vocabulary = true})) {
    if (iri->find(':') != std::string_view::npos) member.iri = *iri;
  }
  return member;
}

void ObjectReader::list_members(Object& object, const Json& json, const Context& context) {
  for (const Json& child : json.children()) object.members.push_back(member_of(child, context));
}

/// The context of a type reaches the values of its node, and bare references, but not other nodes.
bool ObjectReader::keeps_scope_of_type(const Json& json, const Context& context) {
  return std::ranges::any_of(json.children(), [&](const Json& child) {
    const Keyword keyword = member_of(child, context).keyword;
    return keyword == Keyword::value || (keyword == Keyword::id && json.size == 1);
  });
}

void ObjectReader::read(Object& object, const Context& outer, const Target& target) {
  const Json& json = object.json;
  const bool reverts = outer.previous && target.entry == nullptr && !keeps_scope_of_type(json, outer);
  ContextPointer& context = object.context = reverts ? outer.previous : outer.shared_from_this();
  const TermDefinition* const property = target.key.empty() ? nullptr : outer.find(target.key);
  if (property != nullptr && property->context) {
    context = contexts_.with_scoped(*context, *property->context, ContextCache::Use::as_property, json.place);
  }
  const Json* const local = json.find("@context");
  if (local != nullptr) context = contexts_.with_embedded(*context, *local);
  object.members.reserve(json.size);
  list_members(object, json, *context);
  apply_types(object);
  // The list grows by the members of each nest.
  for (size_t i = 0; i < object.members.size(); ++i) {
    const Member member = object.members[i];
    if (member.keyword == Keyword::nest) {
      add_nested(object, member);
    } else if (member.json != local) {
      check(object, member);
    }
  }
}

void ObjectReader::apply_types(Object& object) {
  struct ScopedType {
    std::string_view key;
    const Json* name;
    const ScopedContext* context;
  };
  std::vector<ScopedType> types;
  for (const Member& member : object.members) {
    if (member.keyword != Keyword::type) continue;
    for (const Json& name : member.json->as_items()) {
      const TermDefinition* const term = name.is_string() ? object.context->find(name.text) : nullptr;
      if (term != nullptr && term->context) types.push_back({member.json->key, &name, term->context.get()});
    }
  }
  if (types.empty()) return;
  std::ranges::sort(types, {}, [](const ScopedType& type) { return std::tuple(type.key, type.name->text); });
  object.context_of_types = object.context;
  for (const ScopedType& type : types) {
    object.context =
        contexts_.with_scoped(*object.context, *type.context, ContextCache::Use::as_type, type.name->place);
  }
  object.members.clear();
  list_members(object, object.json, *object.context);
}

void ObjectReader::add_nested(Object& object, const Member& nest) {
  const Context* context = nest.context;
  if (nest.term != nullptr && nest.term->context) {
    object.contexts_of_nests.push_back(
        contexts_.with_scoped(*context, *nest.term->context, ContextCache::Use::as_property, nest.json->place));
    context = object.contexts_of_nests.back().get();
  }
  for (const Json& nested : nest.json->as_items()) {
    const size_t first = object.members.size();
    if (nested.is_object()) list_members(object, nested, *context);
    const auto added = std::span(object.members).subspan(first);
    if (!nested.is_object() || std::ranges::find(added, Keyword::value, &Member::keyword) != added.end()) {
      throw SyntaxFault(nested.place, "invalid @nest value: it must be an object of properties");
    }
  }
}

void ObjectReader::check(Object& object, const Member& member) {
  const Json& json = *member.json;
  if (member.is_property()) {
    object.has_properties |= !json.is_null();
    return;
  }
  if (!keywords_of_data.has(member.keyword)) {
    if (json.key == "@annotation")
      throw SyntaxFault(json.place, "annotations (JSON-LD-star, RDF-star) are not supported");
    // A term that is mapped to null is meant to be dropped, and null is no data.
    const bool is_meant = (member.term != nullptr && member.iri.empty()) || json.is_null();
    if (!is_meant) findings_.tolerate(Leniency::undefined_key, json, json.key);
    return;
  }
  if (object.keywords.has(member.keyword) && member.keyword != Keyword::type && member.keyword != Keyword::included) {
    throw SyntaxFault(json.place, fmt::format("colliding keywords: the object has {} twice",
                                              keyword_spellings[static_cast<size_t>(member.keyword)]));
  }
  if (const char* const fault = fault_in_value(member.keyword, json)) throw SyntaxFault(json.place, fault);
  object.keywords.add(member.keyword);
}

}  // namespace asterism::jsonld
