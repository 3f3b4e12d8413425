#pragma once

#include <atomic>
#include <deque>
#include <memory>

#include "index/reachability/dag/range_labels.h"
#include "index/reachability/dag/range_union.h"
#include "index/reachability/dag/shortcuts.h"

namespace asterism {

/// Labels components from the sinks up, each from the labels of its successors. The labels do not depend on the
/// threads.
class Labeller {
 public:
  /// Keeps references to its arguments.
  Labeller(const Digraph& dag, std::span<const uint32_t> subtree_begins, uint64_t max_ranges,
           const LabellingMeans& means);

  /// Returns how many components were labelled before the budget ran out.
  uint32_t label_while_all_fit();
  void forget_labels();
  /// Gives the components that have no label one, where that is short.
  void label_short(std::span<const Shortcut> shortcuts);

  std::span<const ComponentRange> label(uint32_t component) const { return labels_[component]; }

 private:
  /// What one task works with. Its labels stay where they are written.
  struct Bench {
    explicit Bench(const StopSignal& stop) : ranges(stop) {}

    RangeUnion ranges;
    std::vector<std::vector<ComponentRange>> pages;
    uint64_t merged_ranges = 0;  ///< Since they were last added to the total.
  };

  /// Labels components of which none reaches another: all of them, or none if they pass the budget.
  bool label_batch(std::span<const uint32_t> components);
  void label_some(std::span<const uint32_t> components, Bench& bench);
  /// Empty if a successor has no label, or if one on the way has more ranges than that.
  std::span<const ComponentRange> unite(uint32_t component, std::span<const uint32_t> successors, uint64_t max_size,
                                        Bench& bench) const;
  void keep(uint32_t component, std::span<const ComponentRange> label, Bench& bench);
  /// In ranges. Merging counts too, which bounds the time on dense DAGs, where many long labels merge into one.
  uint64_t spent() const;

  const Digraph& dag_;
  std::span<const uint32_t> subtree_begins_;
  uint64_t max_ranges_;
  const LabellingMeans& means_;
  std::vector<std::span<const ComponentRange>> labels_;
  std::deque<Bench> benches_;
  std::atomic<uint64_t> stored_ranges_{0};
  std::atomic<uint64_t> merged_ranges_{0};
};

}  // namespace asterism
