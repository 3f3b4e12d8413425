#include "frontend/rdf/jsonld/expansion/expander.h"

#include <algorithm>

#include "frontend/vocabulary.h"

namespace asterism::jsonld {
namespace {

bool is_graph_object(const Object& object) {
  return object.keywords.has(Keyword::graph) && object.has_only({Keyword::graph, Keyword::id, Keyword::index});
}

/// A target in the same graph.
Target beside(const Target& target, Target::Role role) {
  return {.role = role, .in_named_graph = target.in_named_graph, .graph = target.graph};
}

}  // namespace

bool Expander::expand(const Json& json, const Context& context, const Target& target) {
  if (json.is_null()) return false;
  if (json.is_object()) return expand_object(json, context, target);
  json.is_array() ? expand_array(json, context, target) : expand_scalar(json, context, target);
  return true;
}

void Expander::expand_array(const Json& array, const Context& context, const Target& target) {
  if (array.is_hole() && target.list == nullptr && target.entry == nullptr)
    return findings_.add_hole(array, context, target);
  for (const Json& item : array.children()) {
    if (target.list == nullptr) {
      findings_.all_or_nothing([&] { expand(item, context, target); });
    } else if (item.is_array()) {
      // The grammar allows this only where the term's container is a list. Elsewhere, flattening would lose data.
      expand_list(item, item, context, target);
    } else {
      expand(item, context, target);
    }
  }
}

[[gnu::noinline]] void Expander::expand_scalar(const Json& scalar, const Context& context, const Target& target) {
  if (target.makes_graphs) return write_scalar(scalar, context, open_graph(target, scalar));
  const TermDefinition* const term = context.find(target.key);
  if (term == nullptr || !term->context) return write_scalar(scalar, context, target);
  write_scalar(scalar, *contexts_.with_scoped(context, *term->context, ContextCache::Use::as_property, scalar.place),
               target);
}

/// The standard's Value Expansion.
void Expander::write_scalar(const Json& scalar, const Context& context, const Target& target) {
  const TermDefinition* const term = context.find(target.key);
  const Keyword coercion = term != nullptr ? term->type_keyword : Keyword::not_a_keyword;
  if (scalar.is_string() && (coercion == Keyword::id || coercion == Keyword::vocab)) {
    const RelativeTo relative = coercion == Keyword::id ? as_identifier : as_type;
    return place_node(target, writer_.resource(context, scalar.text, relative, scalar), scalar);
  }
  if (coercion == Keyword::json) return writer_.add_json_literal(target, scalar);
  Annotations annotations;
  if (term != nullptr && coercion == Keyword::not_a_keyword) annotations.datatype = term->meaning.type;
  if (scalar.is_string() && annotations.datatype.empty()) {
    annotations.language =
        term != nullptr && term->meaning.language ? *term->meaning.language : context.defaults.language;
    annotations.direction =
        term != nullptr && term->meaning.direction ? *term->meaning.direction : context.defaults.direction;
  }
  writer_.add_literal(target, scalar, annotations);
}

bool Expander::expand_object(const Json& json, const Context& context, const Target& target) {
  Object object(json, arena_);
  objects_.read(object, context, target);
  return write_object(object, target);
}

bool Expander::write_object(const Object& object, const Target& target) {
  using enum Keyword;
  if (object.keywords.has(value)) return write_value_object(object, target);
  if (object.keywords.has_any({list, set}) && !object.has_only({list, index}) && !object.has_only({set, index})) {
    throw SyntaxFault(object.json.place, "invalid set or list object: only @index may stand beside @list or @set");
  }
  if (const Json* const items = object.find(set)) {
    if (target.role == Target::Role::document) return expand(*items, *object.context, {});
    const bool is_inner_list = target.list != nullptr && &target.list->json != &object.json &&
                               has_container(*object.context, target.key, list);
    return is_inner_list ? expand_list(*items, object.json, *object.context, target)
                         : expand(*items, *object.context, target);
  }
  if (object.keywords.has(language) && object.has_only({language})) return false;
  if (target.makes_graphs && (target.entry == nullptr || !is_graph_object(object))) {
    return write_object(object, open_graph(target, object.json));
  }
  const Json* const items = object.find(list);
  if (items == nullptr) {
    write_node(object, target);
  } else if (target.list != nullptr && &target.list->json == &object.json) {
    // It is the value of a term whose container has opened the list already.
    expand(*items, *object.context, target);
  } else if (writer_.admits_value(target, object.json)) {
    expand_list(*items, object.json, *object.context, target);
  }
  return true;
}

[[gnu::noinline]] bool Expander::write_value_object(const Object& object, const Target& target) {
  using enum Keyword;
  const Json& content = *object.find(value);
  const Json* const given_type = object.find(type);
  const auto fail = [&](const char* message) { throw SyntaxFault(object.json.place, message); };
  Annotations annotations;
  if (given_type != nullptr && given_type->is_string()) {
    annotations.datatype = writer_.expand_iri(object.type_context(), given_type->text, as_type).value_or("");
  }
  const bool is_json = annotations.datatype == "@json";
  if (!is_json && (content.is_array() || content.is_object())) {
    fail("invalid value object value: @value must be a string, a number, true, false or null");
  }
  if (!object.has_only({value, type, index}) && !object.has_only({value, language, direction, index})) {
    fail("invalid value object: beside @value and @index it may have either @type, or @language and @direction");
  }
  if (!is_json && content.is_null()) return false;
  if (const Json* const tag = object.find(language)) {
    if (!content.is_string()) fail("invalid language-tagged value: only a string can have a language");
    annotations.language = tag->text;
  }
  if (const Json* const given = object.find(direction)) annotations.direction = given->text;
  if (given_type != nullptr && !is_json && !is_well_formed_iri(annotations.datatype)) {
    fail("invalid typed value: the @type of a value must be one absolute IRI");
  }
  const Target& destination = target.makes_graphs ? open_graph(target, object.json) : target;
  is_json ? writer_.add_json_literal(destination, content) : writer_.add_literal(destination, content, annotations);
  return true;
}

void Expander::write_node(const Object& object, const Target& target) {
  Target node = beside(target, Target::Role::property);
  if (object.keywords.has(Keyword::id)) {
    const Member& id = *std::ranges::find(object.members, Keyword::id, &Member::keyword);
    node.subject = writer_.resource(*id.context, id.json->text, as_identifier, *id.json);
  } else {
    node.subject = implied_name(target, StatementWriter::Blank::node, object.json);
  }
  place_node(target, node.subject, object.json);
  const bool has_values = write_members(object, node);
  if (!object.keywords.has(Keyword::graph)) return;
  const Member& graph = *std::ranges::find(object.members, Keyword::graph, &Member::keyword);
  const bool is_default =
      target.role == Target::Role::document && !has_values && object.keywords.is_within({Keyword::graph});
  node = is_default ? Target() : writer_.inside_graph(node.subject, *graph.json);
  expand(*graph.json, *graph.context, node);
}

/// All but `@id` and `@graph`. False if no property has a value.
bool Expander::write_members(const Object& object, const Target& node) {
  bool has_values = false;
  for (const Member& member : object.members) {
    if (member.is_property()) {
      has_values |= expand_property(member, node);
    } else if (member.keyword == Keyword::type) {
      const Context& context = member.context == object.context.get() ? object.type_context() : *member.context;
      for (const Json& name : member.json->as_items()) {
        writer_.write(node, node.subject, vocabulary::rdf_type,
                      writer_.resource(context, name.text, as_type, name).view());
      }
    } else if (member.keyword == Keyword::included) {
      expand(*member.json, *member.context, beside(node, Target::Role::included));
    } else if (member.keyword == Keyword::reverse) {
      write_reverse_map(member, node);
    }
  }
  return has_values;
}

[[gnu::noinline]] void Expander::write_reverse_map(const Member& member, const Target& node) {
  Object map(*member.json, arena_);
  objects_.read(map, *member.context, {});
  if (map.keywords != KeywordSet())
    throw SyntaxFault(map.json.place, "invalid reverse property map: it holds no keywords");
  Target reversed = node;
  reversed.is_reverse = true;
  write_members(map, reversed);
}

}  // namespace asterism::jsonld
