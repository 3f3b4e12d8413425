#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include <optional>
#include <variant>
#include "index/copies.h"
#include "index/files/extent.h"
#include "index/files/file.h"
#include "index/partitioner.h"
#include "index/statistics.h"

// Where everything lies in a store's files. The manifest is these structs, field by field, so any change to them is
// a new format version. docs/store-format.md describes the arrays.
namespace asterism::storage {

inline constexpr uint64_t format_version = 2;

inline constexpr std::string_view manifest_name = "manifest";
inline constexpr std::string_view dictionary_name = "dictionary";
inline constexpr std::string_view statistics_name = "statistics";
inline constexpr std::string_view log_name = "log";
inline constexpr std::string_view reachability_name = "reachability";
inline constexpr std::string_view hubs_name = "hubs";
inline constexpr std::string_view side_name(End end) { return end == End::subject ? "subjects" : "objects"; }
std::string shard_name(uint32_t shard);

struct TermClassLayout {
  uint64_t terms = 0;
  Extent blocks;
  Extent block_offsets;
};

struct DictionaryLayout {
  FileDigest file;
  std::vector<TermClassLayout> classes;
  Extent number_kinds;
  Extent number_bits;
  Extent slots;
  Extent default_graph_nodes;
  Extent all_nodes;
  Extent named_graphs;
  Extent owners;
  Extent prefixes;
  Extent symbols;  ///< Empty if no spelling is coded.
};

/// A compound path whose closure has a reachability index. The n-th goes by the id `first_stored_path + n`.
struct StoredPath {
  std::string text;  ///< In SPARQL, without prefixes.
  std::string key;   ///< Of its ClosureGraph.
  ReachFigures default_graph;
  ReachFigures all_graphs;
};

struct StatisticsLayout {
  FileDigest file;
  uint64_t nodes = 0;
  Extent properties;
  Extent frequent_subjects;
  Extent frequent_objects;
  Extent frequent_pairs;
  double other_pairs_mean = 0;
  Extent joined_properties;
  Extent join_sizes;
  Extent reach_figures;
  Extent sole_graphs;  ///< For each of the properties: an id or `several_graphs`. Empty if that is not known.
  std::vector<StoredPath> paths;
};

struct DirectoryLayout {
  StoredArray keys;
  Extent ranks;
};

/// A Runs. Columns that it lacks are all 0.
struct RunsLayout {
  DirectoryLayout directory;
  StoredArray offsets;
  std::vector<StoredArray> columns;
  std::optional<StoredArray> order;
  /// The column that has positions among the side's properties in the place of their ids.
  std::optional<uint64_t> property_column;
};

/// PSO or POS of one property. The rows of all properties are numbered together, and its columns begin at its first.
/// The files hold this struct.
struct PropertyArrays {
  DirectoryLayout directory;
  StoredArray offsets;
  StoredArray other_ends;
  StoredArray graphs;
};
static_assert(sizeof(PropertyArrays) == 144);

/// Where a property's keys and rank words begin among those of all properties.
struct PropertyStart {
  uint64_t key = 0;
  uint64_t rank_word = 0;
};

/// PSO or POS as format 1 has it: the arrays of all properties lie one after the other.
struct SharedArrays {
  RunsLayout runs;
  Extent starts;  ///< One more PropertyStart than there are properties.
};

/// The permutations of a shard that are keyed by one end.
struct SideLayout {
  FileDigest file;
  uint64_t triples = 0;
  RunsLayout then_property;   ///< SPO or OPS.
  RunsLayout then_other_end;  ///< SOP or OSP.
  RunsLayout by_graph;        ///< GSPO, or no rows.
  DirectoryLayout properties;
  /// PSO or POS. The extent has the PropertyArrays of each property.
  std::variant<Extent, SharedArrays> by_property;
};

/// One property's index for each IndexedGraph; an empty extent where it has none.
struct ReachabilityEntry {
  uint64_t property = 0;
  Extent default_graph;
  Extent all_graphs;
};

struct ReachabilityLayout {
  FileDigest file;
  Extent entries;
};

struct ShardLayout {
  SideLayout subjects;
  SideLayout objects;
  ReachabilityLayout reachability;
  std::optional<SideLayout> hubs;  ///< It has only POS, of the properties that are kept with their subjects.
};

struct Manifest {
  IdWidth width = IdWidth::narrow;
  Partitioner partitioner = Partitioner::metis;
  uint64_t triples = 0;
  DictionaryLayout dictionary;
  StatisticsLayout statistics;
  std::vector<ShardLayout> shards;
  std::optional<double> replication;  ///< If the load was told.
  Copies copies;
  std::optional<ShardLayout> replica;  ///< Its sides have only PSO and POS.
};

struct OpenedManifest {
  Manifest content;
  FileDigest file;
  uint64_t version = format_version;
};

/// The content between a header and a checksum.
std::string encode_manifest(const Manifest& manifest);
/// Takes any bytes, and throws unless they are a whole manifest of this or an earlier format. `path` is for the error.
OpenedManifest decode_manifest(std::string_view bytes, const std::filesystem::path& path);
/// Whether a file begins like a manifest of any version.
bool is_manifest(const File& file);

uint64_t term_count(const DictionaryLayout& dictionary);
struct NamedFile {
  std::string name;
  FileDigest digest;
};
/// The files in the shard's folder.
std::vector<NamedFile> shard_files(const ShardLayout& shard);
uint64_t shard_bytes(const ShardLayout& shard);
/// Of all files but the manifest.
uint64_t content_bytes(const Manifest& manifest);

}  // namespace asterism::storage
