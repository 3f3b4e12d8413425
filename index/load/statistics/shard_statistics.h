#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "index/layout/statistics_records.h"
#include "index/store/mapped_side.h"

// A shard has every triple of its own subjects and objects, so each count is exact there, and those of the shards
// add up.
namespace asterism::storage {

/// Triples grouped by a key.
struct KeyCounts {
  uint64_t triples = 0;
  uint64_t keys = 0;
  uint64_t frequent_keys = 0;
  uint64_t frequent_triples = 0;
};

struct PropertyShare {
  uint64_t property = 0;
  KeyCounts counts;
  uint64_t default_graph_triples = 0;  ///< This and the rest are counted by subject only.
  uint64_t cut = 0;
  uint64_t sole_graph = several_graphs;
};

struct SideStatistics {
  std::vector<PropertyShare> properties;  ///< Ascending from 0, which stands for all.
  std::vector<FrequentKey> frequent;
};

struct PropertyFigures {
  uint64_t property = 0;
  std::optional<ReachFigures> default_graph;
  std::optional<ReachFigures> all_graphs;
};

/// What a worker sends back for each of its shards.
struct ShardStatistics {
  SideStatistics subjects;
  SideStatistics objects;
  KeyCounts pairs;
  std::vector<FrequentKey> frequent_pairs;
  std::vector<uint64_t> joined_properties;
  std::vector<double> join_sizes;
  std::vector<PropertyFigures> reachability;
};

SideStatistics count_keys(const MappedSide& side, const StopSignal& stop);
/// Adds what only the subjects' side counts. `owners` is null with one shard.
void count_graphs_and_cut(const MappedSide& subjects, const uint8_t* owners, SideStatistics& statistics,
                          const StopSignal& stop);
void count_pairs(const MappedSide& subjects, ShardStatistics& statistics, const StopSignal& stop);
/// The matrix whose rows and columns are the properties' join_lines.
std::vector<double> count_joins(const MappedSide& subjects, const MappedSide& objects,
                                std::span<const uint64_t> properties, const StopSignal& stop);

}  // namespace asterism::storage
