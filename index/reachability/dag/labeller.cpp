#include "index/reachability/dag/labeller.h"
#include <utility>

namespace asterism {
namespace {

/// Where not everything can be labelled, longer labels than this cost a traversal more than they save it.
constexpr uint64_t short_label = 16;
constexpr uint64_t merged_ranges_per_stored_range = 16;
constexpr size_t components_per_task = 128;
constexpr size_t most_tasks = 64;

/// The components by the length of their longest path. Those of one level do not reach each other.
Digraph components_by_level(const Digraph& dag, const StopSignal& stop) {
  std::vector<uint32_t> levels = filled_in_steps<uint32_t>(dag.size(), 0, stop);
  uint32_t highest = 0;
  for (uint32_t component = 0; component < dag.size(); ++component) {
    stop.check();
    for (const uint32_t next : dag[component]) levels[component] = std::max(levels[component], levels[next] + 1);
    highest = std::max(highest, levels[component]);
  }
  return group_arcs(highest + 1, stop, [&](const auto& add) {
    for (uint32_t component = 0; component < dag.size(); ++component) add(levels[component], component);
  });
}

}  // namespace

Labeller::Labeller(const Digraph& dag, std::span<const uint32_t> subtree_begins, uint64_t max_ranges,
                   const LabellingMeans& means)
    : dag_(dag),
      subtree_begins_(subtree_begins),
      max_ranges_(max_ranges),
      means_(means),
      labels_(filled_in_steps(dag.size(), std::span<const ComponentRange>(), means.stop)) {
  benches_.emplace_back(means.stop);
}

uint64_t Labeller::spent() const {
  return std::max(stored_ranges_.load(), merged_ranges_.load() / merged_ranges_per_stored_range);
}

uint32_t Labeller::label_while_all_fit() {
  const Digraph levels = components_by_level(dag_, means_.stop);
  uint32_t labelled = 0;
  for (uint32_t level = 0; level < levels.size(); ++level) {
    for (std::span<const uint32_t> rest = levels[level]; !rest.empty();) {
      // It gives up early on a DAG that spends far faster than it advances.
      const double share = std::min(1.0, 0.25 + static_cast<double>(labelled) / dag_.size());
      if (static_cast<double>(spent()) > share * static_cast<double>(max_ranges_)) return labelled;
      const auto batch = rest.first(std::min(rest.size(), components_per_task * most_tasks));
      if (!label_batch(batch)) return labelled;
      labelled += batch.size();
      rest = rest.subspan(batch.size());
    }
  }
  return labelled;
}

bool Labeller::label_batch(std::span<const uint32_t> components) {
  const uint64_t stored_before = stored_ranges_;
  const size_t tasks = means_.in_parallel ? (components.size() + components_per_task - 1) / components_per_task : 1;
  while (benches_.size() < tasks) benches_.emplace_back(means_.stop);
  if (tasks == 1) {
    label_some(components, benches_.front());
  } else {
    means_.in_parallel(tasks, [&](size_t task) {
      const auto rest = components.subspan(task * components_per_task);
      label_some(rest.first(std::min(rest.size(), components_per_task)), benches_[task]);
    });
  }
  if (spent() <= max_ranges_) return true;
  for (const uint32_t component : components) labels_[component] = {};
  stored_ranges_ = stored_before;
  return false;
}

void Labeller::label_some(std::span<const uint32_t> components, Bench& bench) {
  constexpr uint64_t ranges_between_reports = 4096;
  uint64_t stored = 0;
  const auto report = [&] {
    stored_ranges_ += std::exchange(stored, 0);
    merged_ranges_ += std::exchange(bench.merged_ranges, 0);
  };
  for (const uint32_t component : components) {
    const auto label = unite(component, dag_[component], UINT64_MAX, bench);
    keep(component, label, bench);
    stored += label.size();
    if (stored + bench.merged_ranges < ranges_between_reports) continue;
    report();
    if (spent() > max_ranges_) return;
  }
  report();
}

void Labeller::forget_labels() {
  std::ranges::fill(labels_, std::span<const ComponentRange>());
  for (Bench& bench : benches_) bench.pages.clear();
  stored_ranges_ = 0;
}

void Labeller::label_short(std::span<const Shortcut> shortcuts) {
  uint64_t stored = stored_ranges_;
  for (uint32_t component = 0; component < dag_.size(); ++component) {
    if (!labels_[component].empty()) continue;
    const Shortcut& shortcut = shortcuts[component];
    const auto label = unite(component, shortcut.begin == no_component ? dag_[component] : shortcut.exits(),
                             short_label, benches_.front());
    if (label.empty() || label.size() > short_label || stored + label.size() > max_ranges_) continue;
    keep(component, label, benches_.front());
    stored += label.size();
  }
}

std::span<const ComponentRange> Labeller::unite(uint32_t component, std::span<const uint32_t> successors,
                                                uint64_t max_size, Bench& bench) const {
  means_.stop.check();
  // The labels lie far apart, and their reads can overlap.
  for (const uint32_t next : successors) __builtin_prefetch(labels_[next].data());
  RangeUnion& ranges = bench.ranges;
  ranges.reset({subtree_begins_[component], component + 1});
  // The subtree's range says nothing of what its components reach outside it, so only labels can cover a successor.
  uint32_t covered = component;
  for (size_t position = successors.size(); position-- > 0;) {
    means_.stop.check();
    const uint32_t next = successors[position];
    if (next >= covered || (next < subtree_begins_[component] && ranges.surely_contains(next))) continue;
    const std::span<const ComponentRange> label = labels_[next];
    if (label.empty() || label.size() > max_size) return {};
    bench.merged_ranges += label.size();
    // A successor that reaches nothing outside the subtree adds nothing.
    if (label.front().begin < subtree_begins_[component]) ranges.add(label);
    covered = label.back().begin;
  }
  return ranges.finish();
}

void Labeller::keep(uint32_t component, std::span<const ComponentRange> label, Bench& bench) {
  constexpr size_t smallest_page = 32;
  constexpr size_t largest_page = 8192;
  if (bench.pages.empty() || bench.pages.back().size() + label.size() > bench.pages.back().capacity()) {
    const size_t usual =
        bench.pages.empty() ? smallest_page : std::min(2 * bench.pages.back().capacity(), largest_page);
    const size_t capacity = std::max(usual, label.size());
    if (means_.reserve) means_.reserve(capacity * sizeof(ComponentRange));
    bench.pages.emplace_back().reserve(capacity);
  }
  std::vector<ComponentRange>& page = bench.pages.back();
  page.insert(page.end(), label.data(), label.data() + label.size());
  labels_[component] = std::span(page).last(label.size());
}

}  // namespace asterism
