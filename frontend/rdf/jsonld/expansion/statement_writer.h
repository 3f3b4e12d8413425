#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "frontend/rdf/jsonld/expansion/findings.h"
#include "frontend/rdf/jsonld/json/arena.h"

namespace asterism::jsonld {

/// Gives the offset in the file of a place in the text being expanded.
using FileOffsets = std::function<uint64_t(const char* place)>;

/// What a value object says of its `@value`. All may be empty.
struct Annotations {
  std::string_view datatype, language, direction;
};

/// Makes RDF of nodes, values and lists, as section 8 of the standard's algorithms says. It warns of all that RDF
/// cannot hold. Its text lasts as long as the arena's. In each method, `at` is the JSON value of which the thing comes.
class StatementWriter {
 public:
  /// One JSON value may give rise to a blank node of each kind.
  enum class Blank : uint8_t { node, graph, list_cell, kinds };

  StatementWriter(const Document& document, FileOffsets offsets, Findings& findings, Arena& arena)
      : document_(document), offsets_(std::move(offsets)), findings_(findings), arena_(arena) {}

  /// As Context::expand_iri.
  std::optional<std::string_view> expand_iri(const Context& context, std::string_view text, RelativeTo relative);
  Resource resource(const Context& context, std::string_view text, RelativeTo relative, const Json& at);
  Resource predicate(std::string_view iri, const Json& at);
  /// Its label comes of its place in the file, and so is the same for any number of threads.
  Resource anonymous(Blank kind, const Json& at);
  /// The target for the nodes of a named graph.
  Target inside_graph(Resource name, const Json& at) const;

  void write(const Target& graph_of, Resource subject, std::string_view predicate, const TermView& object);
  void add_node(const Target& target, Resource node, const Json& at);
  void add_literal(const Target& target, const Json& scalar, const Annotations& annotations);
  void add_json_literal(const Target& target, const Json& value);

  OpenList open_list(const Target& owner, const Json& at);
  void close_list(const OpenList& list);

  /// Whether the target takes a literal or a list. If not, this warns or throws.
  bool admits_value(const Target& target, const Json& at);

 private:
  /// `object` is null if RDF cannot hold it.
  void add(const Target& target, const TermView* object, const Json& at);
  bool annotate(TermView& literal, const Annotations& annotations, const Json& at);

  const Document& document_;
  FileOffsets offsets_;
  Findings& findings_;
  Arena& arena_;
  std::string scratch_;
};

}  // namespace asterism::jsonld
