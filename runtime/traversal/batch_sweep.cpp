#include "runtime/traversal/batch_sweep.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "index/reachability/dag/range_labels.h"
#include "index/reachability/dag/shortcuts.h"

namespace asterism::traversal {
namespace {

/// How far a scan may move from one unlabelled source to the next.
constexpr uint64_t max_scan_gap = 4;

}  // namespace

BatchSweep::BatchSweep(const ReachView& graph, MemoryLease& memory, const StopSignal& stop)
    : graph_(graph), memory_(memory), stop_(stop), entered_(memory), covered_(memory), covered_blocks_(memory) {}

std::span<const ComponentRange> BatchSweep::find(uint32_t component) {
  const Scan scan = follow(component);
  if (const auto known = std::ranges::find(sources_, component); known != sources_.end()) {
    return labels_[known - sources_.begin()];
  }
  if (scan == Scan::none) scan_length_ = scan_work_ = 0;
  const uint64_t top = scan == Scan::by_component ? component + 1 : graph_.component_count;
  const uint64_t pass_work = top + graph_.edge_offsets[top];
  const bool pays = scan_length_ != 0 && scan_work_ >= pass_work && scan_work_ / scan_length_ * batch_size >= pass_work;
  if (!pays) {
    ++scan_length_;
    return {};
  }
  choose_sources(component, scan);
  try {
    sweep();
  } catch (...) {
    sources_.clear();
    entered_.clear();
    covered_.clear();
    throw;
  }
  return labels_[0];
}

BatchSweep::Scan BatchSweep::follow(uint32_t component) {
  const auto is_next = [](uint64_t last, uint64_t now) { return now > last && now - last <= max_scan_gap; };
  const bool by_component = is_next(std::exchange(last_component_, component), component);
  // Only the component is known and not the id, so the scan by id is found by looking ahead in the directory.
  const uint64_t keys = graph_.directory.key_count;
  const uint64_t first = last_key_ + 1;
  for (uint64_t key = first; last_key_ != UINT64_MAX && key < std::min(keys, first + max_scan_gap); ++key) {
    if (graph_.components[key] != component) continue;
    last_key_ = key;
    return by_component ? Scan::by_component : Scan::by_id;
  }
  // Looking for the place in the directory costs a pass over it, which the traversals so far must have earned.
  last_key_ = UINT64_MAX;
  if (!by_component && keys != 0 && unplaced_work_ >= keys) {
    unplaced_work_ = 0;
    last_key_ = 0;
    while (last_key_ < keys && graph_.components[last_key_] != component) ++last_key_;
  }
  return by_component ? Scan::by_component : Scan::none;
}

void BatchSweep::choose_sources(uint32_t component, Scan scan) {
  sources_.assign(1, component);
  const uint64_t first = 1 + (scan == Scan::by_id ? last_key_ : component);
  const uint64_t count = scan == Scan::by_id ? graph_.directory.key_count : graph_.component_count;
  for (uint64_t place = first; place < std::min(count, first + batch_size * max_scan_gap); ++place) {
    const auto next = static_cast<uint32_t>(scan == Scan::by_id ? graph_.components[place] : place);
    if (sources_.size() < batch_size && graph_.label(next).empty()) sources_.push_back(next);
  }
}

void BatchSweep::sweep() {
  entered_.resize(graph_.component_count);
  covered_.resize(graph_.component_count);
  covered_blocks_.assign(graph_.component_count / 64 + 1, 0);
  labels_.assign(sources_.size(), Vector<ComponentRange>(memory_));
  for (size_t source = 0; source < sources_.size(); ++source) entered_[sources_[source]] |= uint64_t{1} << source;
  uint64_t above = 0;  // The sources that reach the component before.
  for (uint32_t component = std::ranges::max(sources_) + 1; component-- > 0;) {
    const uint64_t covered = std::exchange(covered_[component], 0) | covered_blocks_[component / 64];
    const uint64_t entered = std::exchange(entered_[component], 0);
    if ((entered & ~covered) != 0) spread(component, entered & ~covered);
    const uint64_t here = covered | entered;
    for (uint64_t ending = above & ~here; ending != 0; ending &= ending - 1) {
      labels_[std::countr_zero(ending)].back().begin = component + 1;
    }
    for (uint64_t starting = here & ~above; starting != 0; starting &= starting - 1) {
      labels_[std::countr_zero(starting)].push_back({0, component + 1});
    }
    above = here;
  }
  for (auto& label : labels_) std::ranges::reverse(label);
}

void BatchSweep::spread(uint32_t component, uint64_t sources) {
  stop_.check();
  const auto label = graph_.label(component);
  for (const ComponentRange range : label) cover({range.begin, std::min(range.end, component)}, sources);
  if (!label.empty()) return;
  const TraversalStep step = traversal_step(graph_, component);
  cover({step.begin, component}, sources);
  for (const uint32_t next : step.next) entered_[next] |= sources;
}

void BatchSweep::cover(ComponentRange range, uint64_t sources) {
  for (uint64_t component = range.begin; component < range.end;) {
    if (component % 64 == 0 && component + 64 <= range.end) {
      covered_blocks_[component / 64] |= sources;
      component += 64;
    } else {
      covered_[component++] |= sources;
    }
  }
}

}  // namespace asterism::traversal
