#pragma once

#include <span>

#include "index/key_directory.h"

// A reachability index as generated code and traversals read it.
namespace asterism {

/// The components from `begin` to `end`, which is excluded.
struct ComponentRange {
  uint32_t begin = 0;
  uint32_t end = 0;
};

/// Ascending, disjoint ranges, whose bounds take one to four bytes each.
class RangeLabel {
 public:
  RangeLabel() = default;
  RangeLabel(const uint8_t* data, uint64_t size, uint32_t bound_bytes)
      : data_(data), size_(size), bound_bytes_(bound_bytes) {}
  RangeLabel(std::span<const ComponentRange> ranges)
      : data_(reinterpret_cast<const uint8_t*>(ranges.data())), size_(ranges.size()) {}

  const uint8_t* data() const { return data_; }
  uint32_t bound_bytes() const { return bound_bytes_; }
  uint64_t size() const { return size_; }
  bool empty() const { return size_ == 0; }

  ComponentRange operator[](uint64_t index) const {
    const uint64_t word = unaligned_word(data_ + index * 2 * bound_bytes_);
    const uint32_t mask = UINT32_MAX >> (32 - 8 * bound_bytes_);
    return {static_cast<uint32_t>(word) & mask, static_cast<uint32_t>(word >> (8 * bound_bytes_)) & mask};
  }
  ComponentRange back() const { return (*this)[size_ - 1]; }
  RangeLabel first(uint64_t count) const { return {data_, count, bound_bytes_}; }

  bool contains(uint32_t component) const {
    if (size_ == 0) return false;
    uint64_t low = 0;
    for (uint64_t left = size_; left > 1; left -= left / 2)
      low += (*this)[low + left / 2].begin <= component ? left / 2 : 0;
    const ComponentRange range = (*this)[low];
    return range.begin <= component && component < range.end;
  }

  struct Iterator {
    const RangeLabel* label;
    uint64_t index;

    ComponentRange operator*() const { return (*label)[index]; }
    void operator++() { ++index; }
    bool operator==(const Iterator&) const = default;
  };
  Iterator begin() const { return {this, 0}; }
  Iterator end() const { return {this, size_}; }

 private:
  const uint8_t* data_ = nullptr;
  uint64_t size_ = 0;
  uint32_t bound_bytes_ = sizeof(uint32_t);
};

inline constexpr uint32_t no_component = UINT32_MAX;

enum ComponentFlag : uint8_t {
  component_is_cyclic = 1,    ///< Its members reach themselves over one or more edges.
  component_reaches_out = 2,  ///< It reaches an equivalence set of another shard.
};

/// Two Bloom filters of one component: of all that it reaches, and of all that reach it. Both have the component
/// itself.
struct ReachSignature {
  static constexpr size_t words = 2;
  std::array<uint64_t, words> below{};
  std::array<uint64_t, words> above{};

  /// False only if no path leads from this component to the other.
  bool may_reach(const ReachSignature& target) const {
    uint64_t missing = 0;
    for (size_t i = 0; i < words; ++i) missing |= (target.below[i] & ~below[i]) | (above[i] & ~target.above[i]);
    return missing == 0;
  }
};

/// A graph condensed to a DAG whose components are numbered in DFS post-order, so that edges lead to lower numbers.
///
/// A component's members are the terms in it; virtual vertices are no members. Its label is the ascending, disjoint
/// ranges of the components that it reaches, itself included, so the last range ends just after it. A component
/// whose label did not fit the budget has an empty one, and is answered by traversing the DAG.
///
/// Every packed array has whole bytes.
struct ReachView {
  KeyDirectory directory;  ///< The members, sorted.
  PackedArray components;  ///< The component of each key of the directory.
  uint64_t component_count = 0;
  PackedArray flags;          ///< ComponentFlags.
  PackedArray label_offsets;  ///< Counted in ranges; one more than there are components.
  /// The two bounds of each range. They have no base and no slope. Where a traversal may stand in for a label, they
  /// have 32 bits, as its result does.
  PackedArray labels;
  PackedArray member_offsets;  ///< Into `members`; one more than there are components.
  PackedArray members;         ///< Grouped by component.

  // These are null or empty if every component has a label.
  PackedArray edge_offsets;                    ///< Into `edges`; one more than there are components.
  const uint32_t* edges = nullptr;             ///< The DAG. Only components without a label have theirs.
  const ReachSignature* signatures = nullptr;  ///< Format 1 has none.

  RangeLabel label(uint32_t component) const {
    const uint64_t first = label_offsets[component];
    const auto bound_bytes = static_cast<uint32_t>(labels.bits / 8);
    return {labels.data + first * 2 * bound_bytes, label_offsets[component + 1] - first, bound_bytes};
  }
  uint64_t members_in(ComponentRange range) const { return member_offsets[range.end] - member_offsets[range.begin]; }
  uint32_t component_of(uint64_t id) const {
    const std::optional<uint64_t> key = directory.find(id);
    return key ? static_cast<uint32_t>(components[*key]) : no_component;
  }
};

/// An equivalence set of another shard: a component of that shard's interior graph.
struct RemoteSet {
  uint32_t shard = 0;
  uint32_t component = 0;
};

/// One direction of a shard's index, over bytes that something else owns. All but the first are empty with one shard.
struct PropertyIndex {
  ReachView compound;
  /// The remote sets in each component of the compound graph, laid out like its members.
  PackedArray remote_offsets;
  const RemoteSet* remote_sets = nullptr;
  /// This shard's equivalence sets and interior vertices, with the edges among them.
  ReachView interior;
};

}  // namespace asterism
