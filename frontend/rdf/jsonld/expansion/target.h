#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "frontend/rdf/jsonld/context/context.h"
#include "frontend/rdf/jsonld/json/json_value.h"
#include "frontend/term.h"

namespace asterism::jsonld {

/// An IRI or a blank node. Without text it stands for one that RDF cannot hold, whose statements are dropped.
struct Resource {
  std::string_view text;
  TermKind kind = TermKind::iri;

  bool is_valid() const { return !text.empty(); }
  TermView view() const { return {kind, text}; }
};

struct OpenList;

/// The member of an index map, an identifier map or a type map to which a value belongs.
struct MapEntry {
  const Context& context;  ///< The one that holds for the map's keys.
  const TermDefinition& term;
  const Json& member;
  bool is_keyed = true;  ///< False under `@none`.
};

/// Where the values that come of a JSON value belong.
struct Target {
  enum class Role : uint8_t {
    document,  ///< It is the whole document, where a lone `@graph` is the default graph.
    graph,     ///< It stands by itself, so only a node has a meaning.
    included,
    property,
    list,
  };

  Role role = Role::graph;
  bool in_named_graph = false;
  bool is_reverse = false;
  bool makes_graphs = false;  ///< Whether each value is put into a graph of its own.
  Resource graph, subject, predicate;
  std::string_view key;  ///< The standard's active property.
  OpenList* list = nullptr;
  const MapEntry* entry = nullptr;

  bool is_free() const { return role == Role::document || role == Role::graph; }
};

/// An rdf:List whose items are being read.
struct OpenList {
  const Target& owner;
  const Json& json;
  bool is_dropped = false;
  Resource last_cell;
};

/// All that is needed to expand the items of an array after the object around it is gone. It owns its target's text.
class ArrayScope {
 public:
  /// The target has neither a list nor an entry.
  ArrayScope(ContextPointer context, const Target& target)
      : context_(std::move(context)),
        graph_(target.graph.text),
        subject_(target.subject.text),
        predicate_(target.predicate.text),
        key_(target.key),
        target_(target) {
    target_.graph.text = graph_;
    target_.subject.text = subject_;
    target_.predicate.text = predicate_;
    target_.key = key_;
  }
  ArrayScope(const ArrayScope&) = delete;
  ArrayScope& operator=(const ArrayScope&) = delete;

  const Context& context() const { return *context_; }
  const Target& target() const { return target_; }

 private:
  ContextPointer context_;
  std::string graph_, subject_, predicate_, key_;
  Target target_;
};

}  // namespace asterism::jsonld
