#include "index/reachability/direction_figures.h"

#include <algorithm>
#include <utility>

#include "index/reachability/dag/closure_sweep.h"

namespace asterism {
namespace {

constexpr uint64_t min_figure_samples = 16;
constexpr uint64_t max_figure_samples = 1024;

/// The pairs of `p+` from one source of the component to members of the compound graph.
double pairs_in_label(const LabelledCompound& compound, uint32_t component, RangeLabel label) {
  const auto& offsets = compound.members.offsets;
  uint64_t count = 0;
  for (const ComponentRange range : label) count += offsets[range.end] - offsets[range.begin];
  return static_cast<double>((compound.graph.flags[component] & component_is_cyclic) != 0 ? count : count - 1);
}

/// Adds what the stored labels do not tell about the sources in `open`, which holds the component of each.
void add_sampled_figures(const LabelledCompound& compound, std::vector<uint32_t> open, DirectionFigures& figures,
                         const StopSignal& stop) {
  const ReachView view = compound.dag.view();
  const auto label_of = [&](uint32_t component) { return view.label(component); };
  ClosureSweep sweep(view);
  const uint64_t max_work = 4 * (figures.components + figures.dag_edges) + 65536;
  uint64_t work = 0;
  uint64_t taken = 0;
  double pairs = 0;
  double ranges = 0;
  for (; taken < std::min<uint64_t>(open.size(), max_figure_samples); ++taken) {
    stop.check();
    if (taken >= min_figure_samples && work > max_work) break;
    std::swap(open[taken], open[taken + scramble_bits(taken) % (open.size() - taken)]);
    const uint32_t component = open[taken];
    auto label = label_of(component);
    if (label.empty()) {
      label = sweep.run({&component, 1}, label_of, stop);
      work += sweep.work();
      pairs += pairs_in_label(compound, component, label);
      ranges += static_cast<double>(label.size());
    }
    if ((view.flags[component] & component_reaches_out) == 0) continue;
    SizeSketch remote;
    for (const ComponentRange range : label) {
      for (uint64_t set = compound.sets.offsets[range.begin]; set < compound.sets.offsets[range.end]; ++set, ++work) {
        remote.merge(compound.ends.sets[compound.sets.targets[set]].interior);
      }
    }
    pairs += remote.estimate();
  }
  const double scale = static_cast<double>(open.size()) / static_cast<double>(taken);
  figures.pairs += scale * pairs;
  figures.source_ranges += scale * ranges;
}

}  // namespace

DirectionFigures measure_direction(const LabelledCompound& compound, const StopSignal& stop) {
  const ReachView view = compound.dag.view();
  DirectionFigures figures{.components = view.component_count,
                           .dag_edges = compound.graph.dag.targets.size(),
                           .ranges = compound.dag.range_count(),
                           .sources = compound.ends.sources.size()};
  std::vector<uint32_t> sources(view.component_count);
  for (const uint32_t source : compound.ends.sources) ++sources[compound.graph.component_of[source]];
  std::vector<uint32_t> open;
  for (uint32_t component = 0; component < view.component_count; ++component) {
    const auto label = view.label(component);
    if (label.empty()) {
      ++figures.unlabelled;
    } else if (sources[component] != 0) {
      figures.pairs += sources[component] * pairs_in_label(compound, component, label);
      figures.source_ranges += sources[component] * static_cast<double>(label.size());
    }
    if (label.empty() || (view.flags[component] & component_reaches_out) != 0) {
      open.insert(open.end(), sources[component], component);
    }
  }
  if (!open.empty()) add_sampled_figures(compound, std::move(open), figures, stop);
  return figures;
}

}  // namespace asterism
