#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace asterism {

/// A stored term. Ids are dense from 1, in the order of compare_terms. Those that updates add come after them.
enum class TermId : uint64_t {
  none = 0,  ///< No term; as a graph, the default graph.
};

enum class ShardId : uint32_t {};
inline constexpr uint32_t max_shards = 256;
/// The part of a store that every rank has. It is read as the only shard of a store of the replicated properties, and
/// has their PSO, POS and reachability indexes.
inline constexpr uint32_t replica_number = max_shards;
inline constexpr ShardId replica_shard{replica_number};

/// The bytes that any id or row number of a store fits in.
enum class IdWidth : uint8_t { narrow = 4, wide = 8 };

/// For an array of whole ids, as a load and the messages of a search have them.
inline uint64_t read_id(const void* array, uint64_t position, IdWidth width) {
  return width == IdWidth::narrow ? static_cast<const uint32_t*>(array)[position]
                                  : static_cast<const uint64_t*>(array)[position];
}

struct Edge {
  uint64_t from = 0;
  uint64_t to = 0;
};

enum class End : uint8_t { subject, object };

/// SPO, SOP and PSO hold the triples whose subject a shard owns; OSP, OPS and POS those whose object it owns.
/// GSPO holds the named graphs' triples whose subject it owns.
enum class Permutation : uint8_t { spo, sop, pso, osp, ops, pos, gspo };

/// Which copy of a property's PSO or POS is read.
enum class Copy : uint8_t {
  owned,          ///< Each key is on the shard that owns it. Every property has this one.
  with_subjects,  ///< POS of the triples whose subject the shard owns, so that all shards share a hub's triples.
  replicated,     ///< All the triples, in the replica.
};

std::string_view permutation_name(Permutation permutation);

enum class Direction : uint8_t { forward, backward };

/// The graphs that have reachability indexes and node sets. In a store without named graphs they are the same.
enum class IndexedGraph : uint8_t { default_graph, all_graphs };

/// The reachability index of a compound path goes by an id that no term has, in the place of a property's.
inline constexpr uint64_t first_stored_path = uint64_t{1} << 62;
inline constexpr uint64_t first_kept_path = first_stored_path + (uint64_t{1} << 32);
inline bool is_path_index(TermId property) { return static_cast<uint64_t>(property) >= first_stored_path; }

}  // namespace asterism
