#pragma once

#include <algorithm>
#include <vector>

#include "frontend/stop_signal.h"
#include "index/reach_view.h"

namespace asterism {

/// The union of many labels. Small ones wait until they are worth a pass over the result.
class RangeUnion {
 public:
  explicit RangeUnion(const StopSignal& stop) : stop_(&stop), merged_(1) {}

  void reset(ComponentRange first) {
    merged_.front() = first;
    size_ = 1;
    waiting_.clear();
  }

  /// May miss a component that was added lately.
  bool surely_contains(uint32_t component) const { return RangeLabel(merged()).contains(component); }

  void add(std::span<const ComponentRange> label) {
    if (4 * label.size() >= size_) return merge(label);
    waiting_.insert(waiting_.end(), label.begin(), label.end());
    if (waiting_.size() >= size_) finish();
  }

  std::span<const ComponentRange> finish() {
    if (waiting_.empty()) return merged();
    std::sort(waiting_.begin(), waiting_.end(), [&](ComponentRange left, ComponentRange right) {
      stop_->check();
      return left.begin < right.begin;
    });
    merge(waiting_);
    waiting_.clear();
    return merged();
  }

 private:
  std::span<const ComponentRange> merged() const { return {merged_.data(), size_}; }

  void merge(std::span<const ComponentRange> other) {
    if (spare_.size() < size_ + other.size()) spare_.resize(2 * (size_ + other.size()));
    const ComponentRange* mine = merged_.data();
    const ComponentRange* const mine_end = mine + size_;
    const ComponentRange* theirs = other.data();
    const ComponentRange* const theirs_end = theirs + other.size();
    ComponentRange* out = spare_.data();
    ComponentRange open = mine->begin < theirs->begin ? *mine : *theirs;
    const auto take = [&](ComponentRange range) {
      *out = open;
      const bool apart = range.begin > open.end;
      out += apart ? 1 : 0;
      open = {apart ? range.begin : open.begin, std::max(open.end, range.end)};
    };
    while (mine != mine_end && theirs != theirs_end) take(mine->begin < theirs->begin ? *mine++ : *theirs++);
    while (mine != mine_end) take(*mine++);
    while (theirs != theirs_end) take(*theirs++);
    *out = open;
    size_ = out + 1 - spare_.data();
    merged_.swap(spare_);
  }

  const StopSignal* stop_;
  /// The two only grow, so that nothing is cleared before it is written.
  std::vector<ComponentRange> merged_, spare_;
  size_t size_ = 1;
  std::vector<ComponentRange> waiting_;
};

}  // namespace asterism
