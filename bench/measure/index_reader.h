#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include <ranges>
#include "frontend/error.h"
#include "index/store/store.h"

// A store of one shard with narrow ids, as the hand-written loops read it.
namespace asterism::bench {

/// A piece of an array of ids that has whole bytes and no slope.
class Ids {
 public:
  Ids() = default;
  Ids(const PackedArray& array, uint64_t begin, uint64_t end)
      : data_(array.from(begin).data),
        size_(end - begin),
        bytes_(array.bits / 8),
        mask_(array.mask),
        base_(array.base) {}

  size_t size() const { return size_; }
  uint32_t operator[](size_t index) const {
    return base_ + (static_cast<uint32_t>(unaligned_word(data_ + index * bytes_)) & mask_);
  }
  auto all() const {
    return std::views::iota(size_t{0}, size_) | std::views::transform([*this](size_t index) { return (*this)[index]; });
  }

 private:
  const uint8_t* data_ = nullptr;
  size_t size_ = 0;
  size_t bytes_ = 0;
  uint32_t mask_ = 0;
  uint32_t base_ = 0;
};

/// PSO or POS of one property.
class Adjacency {
 public:
  explicit Adjacency(const Runs& runs) : runs_(runs) {}

  /// In ascending order.
  Ids operator[](uint32_t key) const {
    const auto position = runs_.directory.find(key);
    if (!position) return {};
    return {runs_.columns[0], runs_.offsets[*position], runs_.offsets[*position + 1]};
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
  bool is_labelled() const { return view_.edges == nullptr; }
  bool is_cyclic(uint32_t component) const { return (view_.flags[component] & component_is_cyclic) != 0; }

  uint32_t component_of(uint32_t vertex) const { return view_.component_of(vertex); }
  RangeLabel label(uint32_t component) const { return view_.label(component); }
  Ids members(ComponentRange range) const {
    return {view_.members, view_.member_offsets[range.begin], view_.member_offsets[range.end]};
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

  const Dictionary& dictionary() const { return store_.dictionary(); }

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
