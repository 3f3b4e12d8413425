#pragma once

#include "index/changes/tier.h"

namespace asterism::storage {

/// A store's statistics after some changes. The counts of triples and of cut triples are exact, and so are the sole
/// graphs that it knows. The rest is scaled from what the load has found.
class ChangedStatistics final : public Statistics {
 public:
  /// Keeps references to both.
  ChangedStatistics(const Store& base, const Tier& top) : base_(base), top_(top) {}

  uint64_t property_count() const override;
  uint64_t node_count() const override;
  TripleCounts totals() const override { return changed(built().totals(), TermId::none); }
  TripleCounts counts(TermId property) const override {
    return property != TermId::none ? changed(built().counts(property), property) : TripleCounts{};
  }
  std::optional<TermId> sole_graph(TermId property) const override;
  double cardinality(TermId subject, TermId property, TermId object) const override;
  std::optional<double> join_size(TermId left, End left_end, TermId right, End right_end) const override;
  std::optional<ReachFigures> reachability(TermId property, IndexedGraph graph) const override {
    return built().reachability(property, graph);
  }

 private:
  const Statistics& built() const { return base_.statistics(); }
  TripleCounts changed(TripleCounts counts, TermId property) const;
  double growth_of(TermId property) const;

  const Store& base_;
  const Tier& top_;
};

}  // namespace asterism::storage
