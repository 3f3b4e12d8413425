#pragma once

#include <array>
#include <span>

#include "index/files/mapped_file.h"
#include "index/layout/manifest.h"
#include "index/layout/statistics_records.h"

namespace asterism::storage {

class MappedStatistics final : public Statistics {
 public:
  MappedStatistics(const File& file, const StatisticsLayout& layout);

  uint64_t property_count() const override { return properties_.size() - 1; }
  uint64_t node_count() const override { return nodes_; }
  TripleCounts totals() const override { return properties_.front().counts; }
  TripleCounts counts(TermId property) const override;
  std::optional<TermId> sole_graph(TermId property) const override;
  double cardinality(TermId subject, TermId property, TermId object) const override;
  std::optional<double> join_size(TermId left, End left_end, TermId right, End right_end) const override;
  std::optional<ReachFigures> reachability(TermId property, IndexedGraph graph) const override;

  TermId property_at(uint64_t position) const { return TermId{properties_[position + 1].property}; }

 private:
  const PropertyRecord* find_record(TermId property) const;
  double key_triples(const PropertyRecord& record, End end, TermId key) const;

  MappedFile file_;
  uint64_t nodes_;
  std::span<const PropertyRecord> properties_;
  std::array<std::span<const FrequentKey>, 2> frequent_keys_;
  std::span<const FrequentKey> frequent_pairs_;
  double other_pairs_mean_;
  std::span<const TermId> joined_;
  std::span<const double> join_sizes_;
  std::span<const ReachFigures> figures_;
  std::span<const uint64_t> sole_graphs_;
  std::vector<StoredPath> paths_;
};

}  // namespace asterism::storage
