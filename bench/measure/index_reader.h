#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "frontend/error.h"
#include "index/store/store.h"

// A store of one shard with narrow ids, as the hand-written loops read it.
namespace asterism::bench {

using Ids = std::span<const uint32_t>;

/// PSO or POS of one property.
class Adjacency {
 public:
  explicit Adjacency(const Runs& runs) : runs_(runs) {}

  /// In ascending order.
  Ids operator[](uint32_t key) const {
    const auto position = runs_.directory.find(key);
    if (!position) return {};
    const uint32_t* offsets = static_cast<const uint32_t*>(runs_.offsets) + *position;
    const auto* values = static_cast<const uint32_t*>(runs_.columns[0]);
    return {values + offsets[0], values + offsets[1]};
  }

 private:
  Runs runs_;
};

/// One direction of a property's reachability index.
class Closure {
 public:
  explicit Closure(const ReachView& view) : view_(view) {}

  uint32_t component_count() const { return view_.component_count; }
  uint32_t range_count() const { return view_.label_offsets[view_.component_count]; }
  bool is_labelled() const { return view_.edge_offsets == nullptr; }
  bool is_cyclic(uint32_t component) const { return (view_.flags[component] & component_is_cyclic) != 0; }

  uint32_t component_of(uint32_t vertex) const {
    const auto position = view_.directory.find(vertex);
    return position ? view_.components[*position] : no_component;
  }
  std::span<const ComponentRange> label(uint32_t component) const {
    return {view_.labels + view_.label_offsets[component], view_.labels + view_.label_offsets[component + 1]};
  }
  Ids members(ComponentRange range) const {
    const auto* members = static_cast<const uint32_t*>(view_.members);
    return {members + view_.member_offsets[range.begin], members + view_.member_offsets[range.end]};
  }

 private:
  ReachView view_;
};

class IndexReader {
 public:
  explicit IndexReader(const Store& store) : store_(store) {
    if (store.shard_count() != 1 || store.id_width() != IdWidth::narrow || !store.named_graphs().empty()) {
      throw Error(ErrorKind::usage, "the hand-written loops need one shard, narrow ids and no named graphs");
    }
  }

  uint32_t id(std::string_view iri) const {
    const auto found = store_.dictionary().find({.kind = TermKind::iri, .text = iri});
    if (!found) throw Error(ErrorKind::usage, "the store lacks <" + std::string(iri) + ">");
    return static_cast<uint32_t>(*found);
  }

  Adjacency objects(std::string_view property) const { return adjacency(Permutation::pso, property); }
  Adjacency subjects(std::string_view property) const { return adjacency(Permutation::pos, property); }

  Closure closure(std::string_view property, Direction direction) const {
    const TermId term{id(property)};
    if (!store_.statistics().reachability(term, IndexedGraph::default_graph)) {
      throw Error(ErrorKind::usage, "<" + std::string(property) + "> has no reachability index");
    }
    return Closure(store_.shard({}).reachability(term, IndexedGraph::default_graph, direction).compound);
  }

 private:
  Adjacency adjacency(Permutation permutation, std::string_view property) const {
    return Adjacency(store_.shard({}).runs(permutation, TermId{id(property)}));
  }

  const Store& store_;
};

}  // namespace asterism::bench
