#include "index/reachability/dag/range_labels.h"

#include <utility>

#include <bit>
#include "index/reachability/dag/shortcuts.h"
#include "index/reachability/dag/signatures.h"

namespace asterism {
namespace {

/// Where not everything can be labelled, longer labels than this cost a traversal more than they save it.
constexpr uint64_t short_label = 16;
/// Bounds the time on dense DAGs, where many long labels merge into one.
constexpr uint64_t merged_ranges_per_stored_range = 16;

/// The union of many labels. Small ones wait until they are worth a pass over the result.
class RangeUnion {
 public:
  explicit RangeUnion(const StopSignal& stop) : stop_(stop) {}

  void reset(ComponentRange first) {
    merged_.assign(1, first);
    waiting_.clear();
  }
  /// May miss a component that was added lately.
  bool surely_contains(uint32_t component) const { return RangeLabel(merged_).contains(component); }

  void add(std::span<const ComponentRange> label) {
    if (2 * label.size() >= merged_.size()) return merge(label);
    waiting_.insert(waiting_.end(), label.begin(), label.end());
    if (waiting_.size() >= merged_.size()) finish();
  }

  std::span<const ComponentRange> finish() {
    if (waiting_.empty()) return merged_;
    std::sort(waiting_.begin(), waiting_.end(), [&](ComponentRange left, ComponentRange right) {
      stop_.check();
      return left.begin < right.begin;
    });
    merge(waiting_);
    waiting_.clear();
    return merged_;
  }

 private:
  void merge(std::span<const ComponentRange> other) {
    spare_.resize(merged_.size() + other.size());
    const ComponentRange* mine = merged_.data();
    const ComponentRange* const mine_end = mine + merged_.size();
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
    spare_.resize(out + 1 - spare_.data());
    merged_.swap(spare_);
  }

  const StopSignal& stop_;
  std::vector<ComponentRange> merged_, waiting_, spare_;
};

/// Labels before they are packed.
struct PlainLabels {
  std::vector<uint32_t> label_offsets;
  std::vector<ComponentRange> labels;
};

/// Labels components from the lowest up, each from the labels of its successors.
class Labeller {
 public:
  Labeller(const Digraph& dag, std::span<const uint32_t> subtree_begins, uint64_t max_ranges, const StopSignal& stop,
           const std::function<void(uint64_t)>& reserve, PlainLabels& out)
      : dag_(dag),
        subtree_begins_(subtree_begins),
        max_ranges_(max_ranges),
        stop_(stop),
        reserve_(reserve),
        out_(out),
        union_(stop) {}

  /// Returns how many components were labelled before the budget ran out.
  uint32_t label_while_all_fit() {
    out_.label_offsets = filled_in_steps<uint32_t>(uint64_t{dag_.size()} + 1, 0, stop_);
    uint32_t component = 0;
    while (component < dag_.size() && on_course(component) && try_label(component, dag_[component], UINT64_MAX))
      ++component;
    return component;
  }

  /// From `first` on, gives labels only where they are short.
  void label_short(uint32_t first, std::span<const Shortcut> shortcuts) {
    out_.labels.resize(out_.label_offsets[first]);
    for (uint32_t component = first; component < dag_.size(); ++component) {
      const Shortcut& shortcut = shortcuts[component];
      try_label(component, shortcut.begin == no_component ? dag_[component] : shortcut.exits(), short_label);
    }
  }

 private:
  /// Gives up early on a DAG that spends far faster than it advances.
  bool on_course(uint32_t component) const {
    const double share = std::min(1.0, 0.25 + static_cast<double>(component) / dag_.size());
    const uint64_t spent = std::max<uint64_t>(out_.labels.size(), merged_ranges_ / merged_ranges_per_stored_range);
    return static_cast<double>(spent) <= share * static_cast<double>(max_ranges_);
  }

  bool try_label(uint32_t component, std::span<const uint32_t> successors, uint64_t max_size) {
    stop_.check();
    out_.label_offsets[component + 1] = out_.label_offsets[component];
    union_.reset({subtree_begins_[component], component + 1});
    // The subtree's range says nothing of what its components reach outside it, so only labels can cover a successor.
    uint32_t covered = component;
    for (size_t position = successors.size(); position-- > 0;) {
      stop_.check();
      const uint32_t next = successors[position];
      if (next >= covered || (next < subtree_begins_[component] && union_.surely_contains(next))) continue;
      const std::span label(out_.labels.data() + out_.label_offsets[next],
                            out_.labels.data() + out_.label_offsets[next + 1]);
      if (label.empty() || label.size() > max_size) return false;
      merged_ranges_ += label.size();
      union_.add(label);
      covered = label.back().begin;
    }
    const auto label = union_.finish();
    const uint64_t total = out_.labels.size() + label.size();
    if (label.size() > max_size || total > max_ranges_) return false;
    if (total > out_.labels.capacity()) {
      const uint64_t capacity = std::min(max_ranges_, std::max<uint64_t>(2 * total, dag_.size()));
      if (reserve_) reserve_((capacity - out_.labels.capacity()) * sizeof(ComponentRange));
      reserve_in_steps(out_.labels, capacity, stop_);
    }
    out_.labels.insert(out_.labels.end(), label.begin(), label.end());
    out_.label_offsets[component + 1] = static_cast<uint32_t>(total);
    return true;
  }

  const Digraph& dag_;
  std::span<const uint32_t> subtree_begins_;
  uint64_t max_ranges_;
  const StopSignal& stop_;
  const std::function<void(uint64_t)>& reserve_;
  PlainLabels& out_;
  RangeUnion union_;
  uint64_t merged_ranges_ = 0;
};

void keep_edges_of_unlabelled(const Digraph& dag, const PlainLabels& plain, std::span<const Shortcut> shortcuts,
                              const StopSignal& stop, LabelledDag& out) {
  std::vector<uint64_t> offsets = filled_in_steps<uint64_t>(uint64_t{dag.size()} + 1, 0, stop);
  for (uint32_t component = 0; component < dag.size(); ++component) {
    stop.check();
    if (plain.label_offsets[component] == plain.label_offsets[component + 1]) {
      if (const Shortcut& shortcut = shortcuts[component]; shortcut.begin < component) {
        out.flags[component] |= (shortcut.exit_count + 1) << shortcut_length_shift;
        out.edges.push_back(shortcut.begin);
        out.edges.insert(out.edges.end(), shortcut.exits().begin(), shortcut.exits().end());
      }
      out.edges.insert(out.edges.end(), dag[component].begin(), dag[component].end());
    }
    offsets[component + 1] = out.edges.size();
  }
  out.edge_offsets = PackedVector::of(offsets);
}

void pack_labels(const PlainLabels& plain, uint32_t bound_bits, LabelledDag& out) {
  const std::span bounds(reinterpret_cast<const uint32_t*>(plain.labels.data()), 2 * plain.labels.size());
  out.labels = PackedVector(bounds, {.count = bounds.size(), .bits = bound_bits});
  out.label_offsets = PackedVector::of(plain.label_offsets, {.may_slope = true});
}

}  // namespace

LabelledDag label_dag(const Condensation& graph, std::span<const uint32_t> subtree_begins, LabelBudget budget,
                      const StopSignal& stop, const std::function<void(uint64_t)>& reserve) {
  const Digraph& dag = graph.dag;
  const uint64_t earned = budget.ranges_per_edge == 0 ? 0 : budget.ranges_per_edge * dag.targets.size() + dag.size();
  LabelledDag out{graph.flags};
  PlainLabels plain;
  Labeller labeller(dag, subtree_begins, std::min<uint64_t>(earned + budget.allowance, UINT32_MAX), stop, reserve,
                    plain);
  const uint32_t labelled = labeller.label_while_all_fit();
  if (labelled == dag.size()) {
    pack_labels(plain, (std::bit_width(dag.size() | 1U) + 7) / 8 * 8, out);
    return out;
  }
  const std::vector<Shortcut> shortcuts = find_shortcuts(dag, subtree_begins, stop);
  const bool nearly_all = labelled >= dag.size() - dag.size() / 4;
  labeller.label_short(nearly_all ? labelled : 0, shortcuts);
  keep_edges_of_unlabelled(dag, plain, shortcuts, stop, out);
  pack_labels(plain, 32, out);
  out.signatures = sign_components(dag, stop);
  return out;
}

}  // namespace asterism
