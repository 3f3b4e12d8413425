#pragma once

#include <optional>
#include <string_view>
#include <utility>

#include "frontend/rdf/jsonld/expansion/object_reader.h"

namespace asterism::jsonld {

/// The standard's Expansion Algorithm, fused with the conversion to RDF. No expanded document is built: each value
/// is written to its Target as soon as it is known. A message starts with the standard's error code.
///
/// The methods that give a bool tell whether the value expanded to anything but null.
class Expander {
 public:
  Expander(const Document& document, ContextCache& contexts, FileOffsets offsets, Findings& findings)
      : contexts_(contexts),
        findings_(findings),
        writer_(document, std::move(offsets), findings, arena_),
        objects_(contexts, writer_, findings) {}

  void expand_item(const Json& item, const ArrayScope& scope) {
    arena_.clear();
    expand(item, scope.context(), scope.target());
  }

 private:
  // expander.cpp: the kinds of value.
  bool expand(const Json& json, const Context& context, const Target& target);
  void expand_array(const Json& array, const Context& context, const Target& target);
  void expand_scalar(const Json& scalar, const Context& context, const Target& target);
  void write_scalar(const Json& scalar, const Context& context, const Target& target);
  bool expand_object(const Json& json, const Context& context, const Target& target);
  bool write_object(const Object& object, const Target& target);
  bool write_value_object(const Object& object, const Target& target);
  void write_node(const Object& object, const Target& target);
  bool write_members(const Object& object, const Target& node);
  void write_reverse_map(const Member& member, const Target& node);

  // containers.cpp: what a term's definition makes of its value. `node` has the graph and the subject.
  bool expand_property(const Member& member, const Target& node);
  bool expand_list(const Json& items, const Json& at, const Context& context, const Target& owner);
  bool expand_list_property(const Member& member, const Target& target);
  void expand_language_map(const Member& member, const Target& target);
  void expand_map(const Member& member, const Target& target);
  /// The identifier that a map gives to a node which has none, or else a new blank node.
  Resource implied_name(const Target& target, StatementWriter::Blank kind, const Json& at);
  /// Adds the node to the target, and gives it what its key in a map says of it.
  void place_node(const Target& target, Resource node, const Json& at);
  /// Adds a new graph to a target that makes graphs, and returns the target for what is in it.
  Target open_graph(const Target& target, const Json& at);

  ContextCache& contexts_;
  Findings& findings_;
  Arena arena_;
  StatementWriter writer_;
  ObjectReader objects_;
};

inline constexpr RelativeTo as_identifier{.base = true};
inline constexpr RelativeTo as_type{.vocabulary = true, .base = true};

/// Whether the key's term has that container.
inline bool has_container(const Context& context, std::string_view key, Keyword container) {
  const TermDefinition* const term = context.find(key);
  return term != nullptr && term->meaning.containers.has(container);
}

}  // namespace asterism::jsonld
