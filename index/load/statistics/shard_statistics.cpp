#include "index/load/statistics/shard_statistics.h"

#include <algorithm>
#include <tuple>

namespace asterism::storage {
namespace {

/// Counts keys, and keeps those with most triples: more of them among more triples, and none that has only one.
class FrequentKeys {
 public:
  explicit FrequentKeys(uint64_t triples)
      : quota_(std::min<uint64_t>(64 + triples / 512, 1 << 16)), counts_{.triples = triples} {}

  /// Keys must ascend.
  void add(const FrequentKey& key) {
    ++counts_.keys;
    if (key.triples <= floor_) return;
    kept_.push_back(key);
    if (kept_.size() == 2 * quota_) trim();
  }

  KeyCounts finish(std::vector<FrequentKey>& out) {
    if (kept_.size() > quota_) trim();
    counts_.frequent_keys = kept_.size();
    for (const FrequentKey& key : kept_) counts_.frequent_triples += key.triples;
    out.insert(out.end(), kept_.begin(), kept_.end());
    return counts_;
  }

 private:
  void trim() {
    std::nth_element(kept_.begin(), kept_.begin() + quota_ - 1, kept_.end(), [](const auto& left, const auto& right) {
      return std::tie(right.triples, left.first, left.second) < std::tie(left.triples, right.first, right.second);
    });
    kept_.resize(quota_);
    floor_ = kept_.back().triples;
  }

  uint64_t quota_;
  uint64_t floor_ = 1;
  KeyCounts counts_;
  std::vector<FrequentKey> kept_;
};

}  // namespace

SideStatistics count_keys(const MappedSide& side, const StopSignal& stop) {
  SideStatistics statistics;
  const auto count = [&](uint64_t property, const Runs& runs) {
    FrequentKeys keys(runs.row_count());
    for_each_run(runs, stop,
                 [&](uint64_t key, uint64_t begin, uint64_t end) { keys.add({property, key, end - begin}); });
    statistics.properties.push_back({property, keys.finish(statistics.frequent)});
  };
  count(0, side.then_property());
  for (uint64_t position = 0; position < side.property_count(); ++position) {
    count(side.property_at(position), side.runs_at(position));
  }
  return statistics;
}

void count_graphs_and_cut(const MappedSide& subjects, const uint8_t* owners, SideStatistics& statistics,
                          const StopSignal& stop) {
  PropertyShare& all = statistics.properties.front();
  for (uint64_t position = 0; position < subjects.property_count(); ++position) {
    PropertyShare& share = statistics.properties[position + 1];
    const Runs pso = subjects.runs_at(position);
    const PackedArray& graphs = pso.columns[1];
    // The column takes no room exactly if all its rows have the same graph.
    share.sole_graph = graphs.bits == 0 ? graphs.base : several_graphs;
    if (share.sole_graph == 0) share.default_graph_triples = share.counts.triples;
    if (owners != nullptr || graphs.bits != 0) {
      for_each_run(pso, stop, [&](uint64_t subject, uint64_t begin, uint64_t end) {
        for (uint64_t row = begin; row < end; ++row) {
          if (owners != nullptr && owners[pso.columns[0][row]] != owners[subject]) ++share.cut;
          if (graphs.bits != 0 && graphs[row] == 0) ++share.default_graph_triples;
        }
      });
    }
    all.default_graph_triples += share.default_graph_triples;
    all.cut += share.cut;
  }
}

void count_pairs(const MappedSide& subjects, ShardStatistics& statistics, const StopSignal& stop) {
  const Runs sop = subjects.then_other_end();
  FrequentKeys pairs(sop.row_count());
  for_each_run(sop, stop, [&](uint64_t subject, uint64_t begin, uint64_t end) {
    for (uint64_t row = begin; begin < end; begin = row) {
      const uint64_t object = sop.at(0, begin);
      while (row < end && sop.at(0, row) == object) ++row;
      pairs.add({subject, object, row - begin});
    }
  });
  statistics.pairs = pairs.finish(statistics.frequent_pairs);
}

}  // namespace asterism::storage
