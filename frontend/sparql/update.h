#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "frontend/sparql/algebra.h"

// A parsed request of SPARQL 1.1 Update. All IRIs are absolute, and an empty one stands for the default graph.

namespace asterism {
namespace update {

/// Blank nodes are Terms here, and each solution gets new ones.
struct Template {
  std::optional<Node> graph;
  std::vector<algebra::Triple> triples;
};

/// Every form of INSERT and DELETE.
struct Modify {
  std::vector<Template> deleted, inserted;
  /// A SELECT of the templates' variables. INSERT DATA and DELETE DATA have none, and fill their templates in once.
  std::optional<Query> where;
};

struct Load {
  std::string source;
  std::string graph;
};

/// CLEAR and DROP, which are the same where a graph exists only while it has triples.
struct Clear {
  enum class Scope : uint8_t { one_graph, named_graphs, all };
  Scope scope{};
  std::string graph;
};

struct Create {
  std::string graph;
};

/// ADD, COPY and MOVE.
struct Transfer {
  std::string from, to;
  bool replaces = false;
  bool drops_source = false;
};

struct Operation {
  std::variant<Modify, Load, Clear, Create, Transfer> form;
  bool is_silent = false;

  /// Null if it has no WHERE clause.
  const Query* where() const {
    const auto* modify = std::get_if<Modify>(&form);
    return modify != nullptr && modify->where ? &*modify->where : nullptr;
  }
};

}  // namespace update

struct Update {
  std::vector<update::Operation> operations;
  // As at the end of the request.
  std::string base;
  std::vector<Prefix> prefixes;
};

}  // namespace asterism
