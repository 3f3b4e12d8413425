#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "frontend/stop_signal.h"
#include "index/reach_view.h"
#include "index/reachability/dag/shortcuts.h"

namespace asterism {

/// Computes the union of the labels that components have or would have.
///
/// Edges lead to lower numbers, so one sweep from high to low meets each reached component after all that lead to
/// it. Whatever lies inside a range found earlier is passed over, and the result comes out sorted.
class ClosureSweep {
 public:
  explicit ClosureSweep(const ReachView& graph)
      : graph_(graph), begins_(std::make_unique_for_overwrite<uint32_t[]>(graph.component_count)) {
    uint64_t bits = graph.component_count;
    do {
      bits = bits / 64 + 1;
      levels_.emplace_back(bits);
    } while (bits > 1);
  }

  /// What a sweep over the graph holds, with its longest possible result.
  static uint64_t bytes_for(const ReachView& graph) { return 9 * graph.component_count; }

  /// The edges and ranges that the last run looked at.
  uint64_t work() const { return work_; }

  /// `label_of(component)` gives a component's label, or nothing to have it traversed. The result lasts until the
  /// next run.
  template <class LabelOf>
  std::span<const ComponentRange> run(std::span<const uint32_t> sources, const LabelOf& label_of,
                                      const StopSignal& stop) {
    if (unfinished_) {
      for (auto& level : levels_) std::ranges::fill(level, 0);
    }
    unfinished_ = true;
    work_ = 0;
    result_.clear();
    for (const uint32_t source : sources) enqueue(source, unexpanded);
    uint32_t covered = no_component;
    for (uint64_t word = 0; find_highest_word(word);) {
      for (uint64_t& bits = levels_[0][word]; bits != 0;) {
        stop.check();
        const int bit = 63 - std::countl_zero(bits);
        bits ^= uint64_t{1} << bit;
        const auto last = static_cast<uint32_t>(word * 64 + bit);
        uint32_t begin = begins_[last];
        if (begin == unexpanded && last < covered) begin = expand(last, label_of(last));
        if (begin >= covered) continue;
        if (last + 1 >= covered) {
          result_.back().begin = begin;
        } else {
          result_.push_back({begin, last + 1});
        }
        covered = begin;
      }
      forget_word(word);
    }
    unfinished_ = false;
    std::ranges::reverse(result_);
    return result_;
  }

 private:
  static constexpr uint32_t unexpanded = no_component;

  /// Returns where the range that ends with the component begins.
  uint32_t expand(uint32_t component, RangeLabel label) {
    if (label.empty()) {
      const TraversalStep step = traversal_step(graph_, component);
      for (const uint32_t next : step.next) enqueue(next, unexpanded);
      work_ += 1 + step.next.size();
      return step.begin;
    }
    for (const ComponentRange range : label.first(label.size() - 1)) enqueue(range.end - 1, range.begin);
    work_ += label.size();
    return label.back().begin;
  }

  void enqueue(uint32_t last, uint32_t begin) {
    uint64_t& bits = levels_[0][last / 64];
    const uint64_t before = bits;
    const uint64_t bit = uint64_t{1} << (last % 64);
    begins_[last] = (before & bit) != 0 ? std::min(begins_[last], begin) : begin;
    bits |= bit;
    if (before != 0) return;
    for (uint64_t level = 1, word = last / 64; level < levels_.size(); ++level, word /= 64) {
      levels_[level][word / 64] |= uint64_t{1} << (word % 64);
    }
  }

  bool find_highest_word(uint64_t& word) const {
    if (levels_.back()[0] == 0) return false;
    word = 0;
    for (size_t level = levels_.size(); level-- > 1;) word = word * 64 + 63 - std::countl_zero(levels_[level][word]);
    return true;
  }

  void forget_word(uint64_t word) {
    for (size_t level = 1; level < levels_.size(); ++level, word /= 64) {
      uint64_t& bits = levels_[level][word / 64];
      bits &= ~(uint64_t{1} << (word % 64));
      if (bits != 0) break;
    }
  }

  ReachView graph_;
  /// The queue: a bit for each component, then a bit for each word of the level before that is not 0.
  std::vector<std::vector<uint64_t>> levels_;
  std::unique_ptr<uint32_t[]> begins_;  ///< For a queued component, the start of the reached range that it ends.
  std::vector<ComponentRange> result_;
  uint64_t work_ = 0;
  bool unfinished_ = false;
};

}  // namespace asterism
