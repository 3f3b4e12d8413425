#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <deque>
#include "index/packing.h"
#include "index/reach_view.h"

// The bytes of one shard's reachability index for one property: the number of its arrays, an ArrayEncoding for each,
// the arrays padded to 8 bytes, and `packed_padding` zeros. An array of structs counts as one of bytes.
//
// The compound graph comes first and, with several shards, the interior after it. Each is a directory followed by
// the forward and the backward direction; with several shards the compound graph's have remote sets after them.
namespace asterism::storage {

/// The arrays of a ReachView that do not depend on its members.
struct LabelledDag {
  PackedVector flags;
  PackedVector label_offsets;
  PackedVector labels;
  PackedVector edge_offsets;  ///< This and the rest are empty if every component has a label.
  std::vector<uint32_t> edges;
  std::vector<ReachSignature> signatures;

  uint64_t range_count() const { return labels.encoding().count / 2; }
  uint64_t bytes() const;
  /// Has no directory and no members.
  ReachView view() const;
};

/// One direction of a graph, but for the directory that both share.
struct DirectionArrays {
  LabelledDag dag;
  PackedVector components;
  PackedVector member_offsets;
  PackedVector members;
  PackedVector remote_offsets;  ///< This and the sets are only for a compound graph of several shards.
  std::vector<RemoteSet> remote_sets;
};

class ReachIndexWriter {
 public:
  /// Takes the ascending members, and the forward and the backward direction.
  void add_graph(std::span<const uint64_t> members, std::array<DirectionArrays, 2> directions);
  std::string finish() const;

 private:
  void add(const PackedVector& array) { add(array.encoding(), array.bytes()); }
  void add(const ArrayEncoding& encoding, std::string_view bytes);
  void add_bytes(std::string_view bytes) { add({.count = bytes.size(), .bits = 8}, bytes); }

  struct Graph {
    PackedVector keys;
    std::vector<uint64_t> ranks;
    std::array<DirectionArrays, 2> directions;
  };

  std::deque<Graph> graphs_;  ///< They own the arrays, which are copied only once, at the end.
  std::vector<ArrayEncoding> encodings_;
  std::vector<std::string_view> arrays_;
};

/// How the index's bytes were written.
struct ReachFormat {
  bool sharded = false;
  /// Set for format 1, in which an array has only its size in bytes before it, and its place says what it holds.
  std::optional<IdWidth> plain_ids;
};

/// The bytes begin at a multiple of 8. Takes constant time. Throws if the arrays do not fit in them.
PropertyIndex open_property_index(std::string_view bytes, Direction direction, ReachFormat format);

}  // namespace asterism::storage
