#include "index/layout/format_1.h"

namespace asterism::storage {
namespace {

// The manifest of format 1 is these structs, field by field. They never change.
namespace format_1 {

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
};

struct RunsLayout {
  Extent keys;
  Extent offsets;
  Extent ranks;
  std::vector<Extent> columns;
};

/// The permutations of a shard that are keyed by one end.
struct SideLayout {
  FileDigest file;
  uint64_t triples = 0;
  RunsLayout then_property;   ///< SPO or OPS.
  RunsLayout then_other_end;  ///< SOP or OSP.
  RunsLayout by_property;     ///< PSO or POS.
  RunsLayout by_graph;        ///< GSPO, or no rows.
  Extent properties;
  Extent property_ranks;
  Extent property_starts;  ///< One more than there are properties.
};

struct ReachabilityLayout {
  FileDigest file;
  Extent entries;
};

struct ShardLayout {
  SideLayout subjects;
  SideLayout objects;
  ReachabilityLayout reachability;
};

struct Manifest {
  IdWidth width = IdWidth::narrow;
  Partitioner partitioner = Partitioner::metis;
  uint64_t triples = 0;
  DictionaryLayout dictionary;
  StatisticsLayout statistics;
  std::vector<ShardLayout> shards;
};

}  // namespace format_1

/// Every number of a permutation has the store's id width.
struct Format1Reader {
  IdWidth width;

  StoredArray ids(Extent extent) const {
    const auto bytes = static_cast<uint32_t>(width);
    return {extent.offset, {.count = extent.size / bytes, .bits = 8 * bytes}};
  }

  RunsLayout runs(const format_1::RunsLayout& old) const {
    RunsLayout layout{{ids(old.keys), old.ranks}, ids(old.offsets)};
    for (const Extent column : old.columns) layout.columns.push_back(ids(column));
    return layout;
  }

  SideLayout side(const format_1::SideLayout& old) const {
    return {.file = old.file,
            .triples = old.triples,
            .then_property = runs(old.then_property),
            .then_other_end = runs(old.then_other_end),
            .by_graph = runs(old.by_graph),
            .properties = {ids(old.properties), old.property_ranks},
            .by_property = SharedArrays{runs(old.by_property), old.property_starts}};
  }

  static DictionaryLayout dictionary(const format_1::DictionaryLayout& old) {
    DictionaryLayout layout{.file = old.file,
                            .number_kinds = old.number_kinds,
                            .number_bits = old.number_bits,
                            .slots = old.slots,
                            .default_graph_nodes = old.default_graph_nodes,
                            .all_nodes = old.all_nodes,
                            .named_graphs = old.named_graphs,
                            .owners = old.owners,
                            .prefixes = old.prefixes};
    for (const auto& terms : old.classes) layout.classes.push_back({terms.terms, terms.blocks, terms.block_offsets});
    return layout;
  }

  static StatisticsLayout statistics(const format_1::StatisticsLayout& old) {
    return {.file = old.file,
            .nodes = old.nodes,
            .properties = old.properties,
            .frequent_subjects = old.frequent_subjects,
            .frequent_objects = old.frequent_objects,
            .frequent_pairs = old.frequent_pairs,
            .other_pairs_mean = old.other_pairs_mean,
            .joined_properties = old.joined_properties,
            .join_sizes = old.join_sizes,
            .reach_figures = old.reach_figures};
  }
};

}  // namespace

Manifest read_format_1(ByteReader& reader) {
  const auto old = reader.read<format_1::Manifest>();
  Manifest manifest{old.width, old.partitioner, old.triples, Format1Reader::dictionary(old.dictionary),
                    Format1Reader::statistics(old.statistics)};
  // The caller refuses such a manifest.
  if (old.width != IdWidth::narrow && old.width != IdWidth::wide) return manifest;
  const Format1Reader arrays{old.width};
  for (const format_1::ShardLayout& shard : old.shards) {
    manifest.shards.push_back({arrays.side(shard.subjects),
                               arrays.side(shard.objects),
                               {shard.reachability.file, shard.reachability.entries}});
  }
  return manifest;
}

}  // namespace asterism::storage
