#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "index/reachability/dag/range_labels.h"
#include "index/reachability/property_index.h"

namespace asterism {

/// Writes what open_property_index reads: a table of array sizes, then the arrays, each padded to 8 bytes.
///
/// The compound graph comes first and, with several shards, the interior after it. Each is a directory followed by
/// the forward and the backward direction; with several shards the compound graph's have remote sets after them.
class IndexWriter {
 public:
  IndexWriter(IdWidth width, bool sharded);

  void add_directory(std::span<const uint64_t> members);
  /// `grouped` lists each component's members by their positions in `members`.
  void add_direction(const LabelledDag& dag, std::span<const uint64_t> members, std::span<const uint32_t> component_of,
                     const Digraph& grouped);
  void add_remote_sets(const Digraph& grouped, std::span<const RemoteSet> sets);
  std::string finish() { return std::move(bytes_); }

 private:
  template <class Array>
  void add(const Array& array);
  void add_ids(std::span<const uint64_t> ids);
  void add_offsets(const Digraph& grouped);

  IdWidth width_;
  std::string bytes_;
  uint64_t arrays_ = 0;
};

}  // namespace asterism
