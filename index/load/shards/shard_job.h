#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "index/layout/manifest.h"
#include "index/load/statistics/shard_statistics.h"
#include "index/paths/closure_graph.h"
#include "index/spill/rows.h"
#include "index/store/mapped_side.h"

namespace asterism::storage {

/// What the master decides for all who build shards.
struct ShardPlan {
  RowShape shape;
  uint32_t shard_count = 1;
  /// The triples of the properties whose reachability indexes are built together, unless one alone has more.
  uint64_t batch_triples = 0;
  uint64_t id_limit = 0;            ///< Above every id.
  std::vector<ClosureGraph> paths;  ///< Whose indexes are stored beside those of the properties.
  Copies copies;
};

/// Every builder of shards calls it equally often, and gets what each of them passed, itself included.
using AllGather = std::function<std::vector<std::string>(std::string own)>;

/// One rank's part in building the shards.
struct ShardJob {
  ShardPlan plan;
  const uint8_t* owners = nullptr;  ///< Null with one shard.
  uint32_t most_shards = 1;         ///< That any rank has.
  AllGather all_gather;
  std::function<void(std::string_view step)> on_step;
};

/// A shard's triples. With one shard, both are the same.
struct ShardRows {
  uint32_t shard = 0;
  std::shared_ptr<SortedRows> by_subject;
  std::shared_ptr<SortedRows> by_object;
};

struct BuiltShard {
  uint32_t shard = 0;
  ShardLayout layout;
  ShardStatistics statistics;
};

/// A shard's finished permutations, from which the rest of it is made.
struct ShardSides {
  ShardSides(const File& folder, const ShardLayout& layout)
      : subjects(folder, side_name(End::subject), layout.subjects),
        objects(folder, side_name(End::object), layout.objects) {}

  const MappedSide& keyed_by(End end) const { return end == End::subject ? subjects : objects; }

  MappedSide subjects;
  MappedSide objects;
};

ShardSides map_sides(const BuiltShard& shard, const Workspace& workspace);

/// For the only builder.
std::vector<std::string> gather_alone(std::string own);

/// Writes the replica's folder, from the rows of all properties. Of its statistics, only those of reachability count.
BuiltShard build_replica(const SortedRows& rows, ShardPlan plan, Workspace& workspace);

/// Writes each shard's folder.
std::vector<BuiltShard> build_shards(std::vector<ShardRows> shards, const ShardJob& job, Workspace& workspace);

}  // namespace asterism::storage
