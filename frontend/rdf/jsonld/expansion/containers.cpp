#include "frontend/rdf/jsonld/expansion/expander.h"
#include "frontend/vocabulary.h"

namespace asterism::jsonld {
namespace {

bool stands_for_none(const Context& context, std::string_view key) {
  const TermDefinition* const term = context.find(key);
  return (term != nullptr ? term->keyword : keyword_of(key)) == Keyword::none;
}

Target inside_list(OpenList& list) {
  return {.role = Target::Role::list,
          .in_named_graph = list.owner.in_named_graph,
          .graph = list.owner.graph,
          .key = list.owner.key,
          .list = &list};
}

/// The key of a map as a string value.
Json key_as_value(const Json& member) {
  return {.kind = Json::Kind::string, .text = member.key, .place = member.place};
}

}  // namespace

bool Expander::expand_property(const Member& member, const Target& node) {
  using enum Keyword;
  const Json& given = *member.json;
  const TermDefinition* const term = member.term;
  const bool is_json = term != nullptr && term->type_keyword == json;
  if (given.is_null() && !is_json) return false;
  Target target = node;
  target.key = given.key;
  target.predicate =
      term != nullptr && term->is_valid_predicate ? Resource{member.iri} : writer_.predicate(member.iri, given);
  if (term == nullptr) return expand(given, *member.context, target);

  const KeywordSet containers = term->meaning.containers;
  target.is_reverse = node.is_reverse != term->meaning.is_reverse;
  if (containers.has(list)) return expand_list_property(member, target);
  if (is_json) {
    writer_.add_json_literal(target, given);
  } else if (given.is_object() && containers.has(language)) {
    expand_language_map(member, target);
  } else if (given.is_object() && containers.has_any({index, id, type})) {
    expand_map(member, target);
  } else {
    target.makes_graphs = containers.has(graph) && !containers.has_any({index, id});
    return expand(given, *member.context, target);
  }
  return true;
}

[[gnu::noinline]] bool Expander::expand_list(const Json& items, const Json& at, const Context& context,
                                             const Target& owner) {
  OpenList list = writer_.open_list(owner, at);
  expand(items, context, inside_list(list));
  writer_.close_list(list);
  return true;
}

[[gnu::noinline]] bool Expander::expand_list_property(const Member& member, const Target& target) {
  OpenList list = writer_.open_list(target, *member.json);
  if (member.term->type_keyword == Keyword::json) {
    writer_.add_json_literal(inside_list(list), *member.json);
  } else if (!expand(*member.json, *member.context, inside_list(list))) {
    return false;
  }
  writer_.close_list(list);
  return true;
}

[[gnu::noinline]] void Expander::expand_language_map(const Member& member, const Target& target) {
  const Context& context = *member.context;
  const std::optional<std::string>& direction = member.term->meaning.direction;
  Annotations annotations{.direction = direction ? *direction : context.defaults.direction};
  for (const Json& entry : member.json->children()) {
    annotations.language = stands_for_none(context, entry.key) ? std::string_view() : entry.key;
    for (const Json& item : entry.as_items()) {
      if (item.is_null()) continue;
      if (!item.is_string()) throw SyntaxFault(item.place, "invalid language map value: it must be a string");
      writer_.add_literal(target, item, annotations);
    }
  }
}

[[gnu::noinline]] void Expander::expand_map(const Member& member, const Target& target) {
  const Context& context = *member.context;
  const KeywordSet containers = member.term->meaning.containers;
  Target inner = target;
  inner.makes_graphs = containers.has(Keyword::graph);
  for (const Json& values : member.json->children()) {
    ContextPointer inner_context = context.shared_from_this();
    if (containers.has(Keyword::type)) {
      if (context.previous) inner_context = context.previous;
      if (const TermDefinition* const type = inner_context->find(values.key); type != nullptr && type->context) {
        inner_context =
            contexts_.with_scoped(*inner_context, *type->context, ContextCache::Use::as_key_of_type_map, values.place);
      }
    }
    const MapEntry entry{
        .context = context, .term = *member.term, .member = values, .is_keyed = !stands_for_none(context, values.key)};
    inner.entry = &entry;
    expand(values, *inner_context, inner);
  }
}

Resource Expander::implied_name(const Target& target, StatementWriter::Blank kind, const Json& at) {
  const MapEntry* const entry = target.entry;
  if (entry == nullptr || !entry->is_keyed || !entry->term.meaning.containers.has(Keyword::id))
    return writer_.anonymous(kind, at);
  return writer_.resource(entry->context, entry->member.key, as_identifier, entry->member);
}

[[gnu::noinline]] void Expander::place_node(const Target& target, Resource node, const Json& at) {
  writer_.add_node(target, node, at);
  if (target.entry == nullptr || !target.entry->is_keyed) return;
  const auto& [context, term, member, is_keyed] = *target.entry;
  if (term.meaning.containers.has(Keyword::type)) {
    writer_.write(target, node, vocabulary::rdf_type, writer_.resource(context, member.key, as_type, member).view());
  } else if (const std::string_view index = term.meaning.index; !index.empty()) {
    const std::string_view iri = writer_.expand_iri(context, index, {.vocabulary = true}).value_or(index);
    write_scalar(key_as_value(member), context,
                 {.role = Target::Role::property,
                  .in_named_graph = target.in_named_graph,
                  .graph = target.graph,
                  .subject = node,
                  .predicate = writer_.predicate(iri, member),
                  .key = index});
  }
}

Target Expander::open_graph(const Target& target, const Json& at) {
  const Resource name = implied_name(target, StatementWriter::Blank::graph, at);
  place_node(target, name, at);
  Target inside = writer_.inside_graph(name, at);
  inside.key = target.key;
  return inside;
}

}  // namespace asterism::jsonld
