#include "index/load/statistics/statistics_writer.h"

#include <algorithm>
#include <map>
#include <utility>

#include "index/spill/array_file_writer.h"

namespace asterism::storage {
namespace {

void add_counts(KeyCounts& sum, const KeyCounts& counts) {
  sum.triples += counts.triples;
  sum.keys += counts.keys;
  sum.frequent_keys += counts.frequent_keys;
  sum.frequent_triples += counts.frequent_triples;
}

double mean_of_others(const KeyCounts& counts) {
  const uint64_t keys = counts.keys - counts.frequent_keys;
  return keys == 0 ? 0 : static_cast<double>(counts.triples - counts.frequent_triples) / static_cast<double>(keys);
}

class PropertySums {
 public:
  explicit PropertySums(std::vector<StoredPath> paths) : paths_(std::move(paths)) {}

  void add(const ShardStatistics& shard) {
    for (const PropertyShare& share : shard.subjects.properties) {
      Sum& sum = sums_[share.property];
      sum.sole_graph =
          sum.subjects.triples == 0 || sum.sole_graph == share.sole_graph ? share.sole_graph : several_graphs;
      add_counts(sum.subjects, share.counts);
      TripleCounts& counts = sum.record.counts;
      counts.default_graph_triples += share.default_graph_triples;
      counts.cut += share.cut;
      counts.largest_subject_share = std::max(counts.largest_subject_share, share.counts.triples);
    }
    for (const PropertyShare& share : shard.objects.properties) {
      Sum& sum = sums_[share.property];
      add_counts(sum.objects, share.counts);
      sum.record.counts.largest_object_share = std::max(sum.record.counts.largest_object_share, share.counts.triples);
    }
    for (const PropertyFigures& figures : shard.reachability) {
      add_figures(figures.property, IndexedGraph::default_graph, figures.default_graph);
      add_figures(figures.property, IndexedGraph::all_graphs, figures.all_graphs);
    }
  }

  std::vector<PropertyRecord> records() const {
    std::vector<PropertyRecord> records;
    for (const auto& [property, sum] : sums_) {
      PropertyRecord& record = records.emplace_back(sum.record);
      record.property = property;
      record.counts.triples = sum.subjects.triples;
      record.counts.subjects = sum.subjects.keys;
      record.counts.objects = sum.objects.keys;
      record.other_keys_mean = {mean_of_others(sum.subjects), mean_of_others(sum.objects)};
    }
    return records;
  }

  std::vector<uint64_t> sole_graphs() const {
    std::vector<uint64_t> graphs;
    graphs.reserve(sums_.size());
    for (const auto& [property, sum] : sums_) graphs.push_back(sum.sole_graph);
    return graphs;
  }

  const std::vector<ReachFigures>& figures() const { return figures_; }
  const std::vector<StoredPath>& paths() const { return paths_; }

 private:
  struct Sum {
    PropertyRecord record;
    KeyCounts subjects;
    KeyCounts objects;
    uint64_t sole_graph = several_graphs;
  };

  void add_figures(uint64_t property, IndexedGraph graph, const std::optional<ReachFigures>& figures) {
    if (!figures) return;
    if (is_path_index(TermId{property})) {
      StoredPath& path = paths_.at(property - first_stored_path);
      (graph == IndexedGraph::default_graph ? path.default_graph : path.all_graphs) += *figures;
      return;
    }
    uint64_t& place = sums_[property].record.figures[static_cast<size_t>(graph)];
    if (place == 0) {
      figures_.emplace_back();
      place = figures_.size();
    }
    figures_[place - 1] += *figures;
  }

  std::map<uint64_t, Sum> sums_;
  std::vector<ReachFigures> figures_;
  std::vector<StoredPath> paths_;
};

}  // namespace

StatisticsLayout write_statistics(std::span<const ShardStatistics> shards, uint64_t nodes,
                                  std::vector<StoredPath> paths, const Workspace& workspace) {
  PropertySums properties(std::move(paths));
  KeyCounts pairs;
  std::vector<double> join_sizes(shards.front().join_sizes.size());
  for (const ShardStatistics& shard : shards) {
    workspace.stop().check();
    properties.add(shard);
    add_counts(pairs, shard.pairs);
    std::ranges::transform(join_sizes, shard.join_sizes, join_sizes.begin(), std::plus());
  }
  ArrayFileWriter file(workspace.folder() / statistics_name, workspace);
  const auto add_frequent = [&](const auto& keys_of) {
    std::vector<FrequentKey> keys;
    for (const ShardStatistics& shard : shards) keys.insert(keys.end(), keys_of(shard).begin(), keys_of(shard).end());
    std::ranges::sort(keys, {}, [](const FrequentKey& key) { return std::pair(key.first, key.second); });
    return file.add(bytes_of(keys));
  };
  StatisticsLayout layout{
      .nodes = nodes,
      .properties = file.add(bytes_of(properties.records())),
      .frequent_subjects = add_frequent([](const ShardStatistics& shard) -> auto& { return shard.subjects.frequent; }),
      .frequent_objects = add_frequent([](const ShardStatistics& shard) -> auto& { return shard.objects.frequent; }),
      .frequent_pairs = add_frequent([](const ShardStatistics& shard) -> auto& { return shard.frequent_pairs; }),
      .other_pairs_mean = mean_of_others(pairs),
      .joined_properties = file.add(bytes_of(shards.front().joined_properties)),
      .join_sizes = file.add(bytes_of(join_sizes)),
      .reach_figures = file.add(bytes_of(properties.figures())),
      .sole_graphs = file.add(bytes_of(properties.sole_graphs())),
      .paths = properties.paths()};
  layout.file = file.finish();
  return layout;
}

}  // namespace asterism::storage
