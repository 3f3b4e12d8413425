#include "engine/update/graph_operations.h"

namespace asterism {
namespace {

constexpr Variable any_subject{0};
constexpr Variable any_predicate{1};
constexpr Variable any_object{2};
constexpr Variable any_graph{3};

std::optional<Node> graph_node(const std::string& iri) {
  return iri.empty() ? std::nullopt : std::optional<Node>(Term::iri(iri));
}

update::Template any_triple_in(std::optional<Node> graph) {
  return {std::move(graph), {{any_subject, any_predicate, any_object}}};
}

Query matches_of(const update::Template& pattern) {
  const algebra::Pattern basic{algebra::Basic{pattern.triples}};
  return {.select = {.input = pattern.graph ? algebra::Pattern{algebra::Graph{*pattern.graph, basic}} : basic,
                     .projection = {any_subject, any_predicate, any_object, any_graph}},
          .variable_names = {"s", "p", "o", "g"}};
}

update::Modify deleting(const update::Template& pattern) {
  return {.deleted = {pattern}, .where = matches_of(pattern)};
}

}  // namespace

update::Modify clearing(const std::string& graph) { return deleting(any_triple_in(graph_node(graph))); }

update::Modify clearing_named_graphs() { return deleting(any_triple_in(any_graph)); }

update::Modify transferring(const update::Transfer& transfer) {
  update::Modify modify = clearing(transfer.from);
  if (!transfer.drops_source) modify.deleted.clear();
  modify.inserted = {any_triple_in(graph_node(transfer.to))};
  return modify;
}

}  // namespace asterism
