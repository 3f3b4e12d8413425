#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "frontend/rdf/reader.h"
#include "index/partitioner.h"
#include "index/store/store.h"

// Whole stores for people: their figures, their soundness and their content.
namespace asterism {

struct ShardDescription {
  bool present = false;  ///< Whether it is on this disk.
  uint64_t subject_triples = 0;
  uint64_t object_triples = 0;
  uint64_t permutation_bytes = 0;
  uint64_t reachability_bytes = 0;
};

struct PropertyDescription {
  std::string iri;
  TripleCounts counts;
  /// As Statistics::reachability has them.
  std::optional<ReachFigures> default_graph;
  std::optional<ReachFigures> all_graphs;
  bool is_replicated = false;
  bool is_kept_with_subjects = false;
};

struct PathDescription {
  std::string text;
  ReachFigures all_graphs;
};

/// What updates have done since the store was built, on balance.
struct LogDescription {
  uint64_t bytes = 0;
  uint64_t inserted = 0;
  uint64_t deleted = 0;
};

/// The triples, terms, named graphs, bytes and prefixes are those of now. The other figures are of the store as it was
/// built.
struct StoreDescription {
  uint64_t format_version = 0;
  uint64_t fingerprint = 0;
  IdWidth id_width = IdWidth::narrow;
  Partitioner partitioner = Partitioner::metis;
  uint64_t triples = 0;
  uint64_t terms = 0;
  uint64_t nodes = 0;
  uint64_t named_graphs = 0;
  uint64_t bytes = 0;  ///< Of all files, wherever they are.
  uint64_t dictionary_bytes = 0;
  uint64_t statistics_bytes = 0;
  std::vector<ShardDescription> shards;
  std::optional<ShardDescription> replica;
  Prefixes prefixes;
  LogDescription log;
  std::vector<PathDescription> indexed_paths;
  /// Absent on a worker's own disk, which has no statistics. `properties` is then empty.
  std::optional<TripleCounts> totals;
  std::vector<PropertyDescription> properties;  ///< In the order of their IRIs.
};

/// Whether the path is a store's folder, sound or not.
bool is_store_folder(const std::filesystem::path& path);

/// Reads no shard.
StoreDescription describe_store(const std::filesystem::path& folder);

/// Reads every byte, and throws an error that names the first damaged file. Returns the names of the parts that a
/// disk of a cluster may lack and this one does: `statistics`, `shard-2`.
[[nodiscard]] std::vector<std::string> verify_store(const std::filesystem::path& folder,
                                                    const StopSignal* stop = nullptr);

/// One of several equal shares of each shard's subjects.
struct DumpShare {
  uint64_t number = 0;
  uint64_t of = 1;
};

/// Passes on every statement once, shard by shard in SPO order. Throws before the first if a shard is absent.
void dump_store(const Store& store, const std::function<void(const Statement&)>& emit, const StopSignal* stop = nullptr,
                DumpShare share = {});

}  // namespace asterism
