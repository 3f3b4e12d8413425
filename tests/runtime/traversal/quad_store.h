#pragma once

#include <algorithm>
#include <array>
#include <deque>
#include <map>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "index/packing.h"
#include "index/store/store.h"

namespace asterism::path_tests {

struct Quad {
  uint64_t subject, property, object, graph;
};

/// A store in memory with any assignment of ids to shards. It has only what a path search reads.
/// The IRI of an id is its decimal number.
class QuadStore final : public Store, Dictionary {
 public:
  QuadStore(const std::vector<Quad>& quads, std::vector<uint8_t> owners, uint32_t shard_count, IdWidth width)
      : owners_(std::move(owners)), width_(width), shards_(shard_count) {
    view_.owners = shard_count == 1 ? nullptr : owners_.data();
    std::vector<std::map<TableName, Rows>> tables(shard_count);
    for (const auto& [subject, property, object, graph] : quads) {
      if (graph != 0) graphs_.push_back(TermId{graph});
      tables[owners_[subject]][{Permutation::spo, 0}].push_back({subject, property, object, graph});
      tables[owners_[subject]][{Permutation::pso, property}].push_back({subject, object, graph, 0});
      tables[owners_[object]][{Permutation::ops, 0}].push_back({object, property, subject, graph});
      tables[owners_[object]][{Permutation::pos, property}].push_back({object, subject, graph, 0});
    }
    std::ranges::sort(graphs_);
    graphs_.erase(std::unique(graphs_.begin(), graphs_.end()), graphs_.end());
    for (uint32_t shard = 0; shard < shard_count; ++shard) {
      for (auto& [name, rows] : tables[shard]) shards_[shard].tables[name] = make_runs(std::move(rows));
    }
  }

  uint64_t fingerprint() const override { throw std::logic_error("not kept"); }
  IdWidth id_width() const override { return width_; }
  uint32_t shard_count() const override { return shards_.size(); }
  std::span<const TermId> named_graphs() const override { return graphs_; }
  const Dictionary& dictionary() const override { return *this; }
  const Statistics& statistics() const override { throw std::logic_error("not kept"); }
  bool has_shard(ShardId) const override { return true; }
  const Shard& shard(ShardId shard) const override { return shards_[static_cast<uint32_t>(shard)]; }

 private:
  using TableName = std::pair<Permutation, uint64_t>;
  using Rows = std::vector<std::array<uint64_t, 4>>;

  struct QuadShard final : Shard {
    Runs runs(Permutation permutation) const override { return runs(permutation, TermId::none); }
    Runs runs(Permutation permutation, TermId property) const override {
      const auto table = tables.find({permutation, static_cast<uint64_t>(property)});
      return table == tables.end() ? Runs() : table->second;
    }
    const PropertyRuns& property_runs(Permutation) const override { throw std::logic_error("not kept"); }
    PropertyIndex reachability(TermId, IndexedGraph, Direction) const override { throw std::logic_error("not kept"); }

    std::map<TableName, Runs> tables;
  };

  uint64_t size() const override { return owners_.size() - 1; }
  std::optional<TermId> find(TermView term) const override {
    const uint64_t id = std::stoull(std::string(term.text));
    return id <= size() ? std::optional(TermId{id}) : std::nullopt;
  }
  TermView decode(TermId, std::string&) const override { throw std::logic_error("not kept"); }
  const DictionaryView& view() const override { return view_; }

  PackedArray keep(const std::vector<uint64_t>& ids) { return arrays_.emplace_back(PackedVector::of(ids)).view(); }

  Runs make_runs(Rows rows) {
    std::ranges::sort(rows);
    std::vector<uint64_t> keys, offsets;
    std::array<std::vector<uint64_t>, 3> columns;
    for (const auto& row : rows) {
      if (keys.empty() || keys.back() != row[0]) {
        keys.push_back(row[0]);
        offsets.push_back(columns[0].size());
      }
      for (size_t column = 0; column < 3; ++column) columns[column].push_back(row[column + 1]);
    }
    offsets.push_back(rows.size());
    const auto& ranks = ranks_.emplace_back(build_ranks<uint64_t>(keys));
    return {KeyDirectory::of(keep(keys), keys.size(), ranks.data()),
            keep(offsets),
            {keep(columns[0]), keep(columns[1]), keep(columns[2])}};
  }

  std::vector<uint8_t> owners_;
  IdWidth width_;
  DictionaryView view_;
  std::vector<TermId> graphs_;
  std::vector<QuadShard> shards_;
  std::deque<PackedVector> arrays_;
  std::deque<std::vector<uint64_t>> ranks_;
};

}  // namespace asterism::path_tests
