#include "index/reachability/dag/range_labels.h"

#include <bit>

#include "index/reachability/dag/labeller.h"
#include "index/reachability/dag/signatures.h"

namespace asterism {
namespace {

void keep_edges_of_unlabelled(const Condensation& graph, const Labeller& labeller, std::span<const Shortcut> shortcuts,
                              const StopSignal& stop, LabelledDag& out) {
  std::vector<uint8_t> flags = graph.flags;
  const Digraph& dag = graph.dag;
  std::vector<uint64_t> offsets = filled_in_steps<uint64_t>(uint64_t{dag.size()} + 1, 0, stop);
  for (uint32_t component = 0; component < dag.size(); ++component) {
    stop.check();
    if (labeller.label(component).empty()) {
      if (const Shortcut& shortcut = shortcuts[component]; shortcut.begin < component) {
        flags[component] |= (shortcut.exit_count + 1) << shortcut_length_shift;
        out.edges.push_back(shortcut.begin);
        out.edges.insert(out.edges.end(), shortcut.exits().begin(), shortcut.exits().end());
      }
      out.edges.insert(out.edges.end(), dag[component].begin(), dag[component].end());
    }
    offsets[component + 1] = out.edges.size();
  }
  out.flags = PackedVector::of(flags);
  out.edge_offsets = PackedVector::of(offsets);
}

void write_bounds(const Labeller& labeller, uint32_t first, uint32_t end, uint32_t bound_bytes, std::span<char> out) {
  char* next = out.data();
  for (uint32_t component = first; component < end; ++component) {
    for (const ComponentRange range : labeller.label(component)) {
      const uint64_t bounds = range.begin | uint64_t{range.end} << (8 * bound_bytes);
      // A whole word is quicker to write, but must not reach into another thread's bytes.
      if (next + sizeof bounds <= out.data() + out.size()) {
        std::memcpy(next, &bounds, sizeof bounds);
      } else {
        std::memcpy(next, &bounds, 2 * size_t{bound_bytes});
      }
      next += 2 * bound_bytes;
    }
  }
}

void pack_labels(const Labeller& labeller, uint32_t bound_bytes, const LabellingMeans& means, LabelledDag& out) {
  const size_t count = out.flags.encoding().count;
  std::vector<uint32_t> offsets = filled_in_steps<uint32_t>(count + 1, 0, means.stop);
  for (uint32_t component = 0; component < count; ++component)
    offsets[component + 1] = offsets[component] + labeller.label(component).size();
  out.label_offsets = PackedVector::of(offsets, {.may_slope = true});

  const ArrayEncoding encoding{.count = 2 * uint64_t{offsets.back()}, .bits = 8 * bound_bytes};
  if (means.reserve) means.reserve(encoding.bytes());
  out.labels = PackedVector(encoding, [&](char* bytes) {
    constexpr size_t components_per_task = 4096;
    in_parallel_if_given(means.in_parallel, (count + components_per_task - 1) / components_per_task, [&](size_t task) {
      means.stop.check();
      const size_t first = task * components_per_task;
      const size_t end = std::min(count, first + components_per_task);
      const size_t range_bytes = 2 * bound_bytes;
      write_bounds(labeller, first, end, bound_bytes,
                   {bytes + offsets[first] * range_bytes, bytes + offsets[end] * range_bytes});
    });
  });
}

}  // namespace

LabelledDag label_dag(const Condensation& graph, std::span<const uint32_t> subtree_begins, LabelBudget budget,
                      const LabellingMeans& means) {
  const Digraph& dag = graph.dag;
  const uint64_t earned = budget.ranges_per_edge == 0 ? 0 : budget.ranges_per_edge * dag.targets.size() + dag.size();
  LabelledDag out{PackedVector::of(graph.flags)};
  Labeller labeller(dag, subtree_begins, std::min<uint64_t>(earned + budget.allowance, UINT32_MAX), means);
  const uint32_t labelled = labeller.label_while_all_fit();
  if (labelled == dag.size()) {
    pack_labels(labeller, (std::bit_width(dag.size() | 1U) + 7) / 8, means, out);
    return out;
  }
  const std::vector<Shortcut> shortcuts = find_shortcuts(dag, subtree_begins, means.stop);
  if (labelled < dag.size() - dag.size() / 4) labeller.forget_labels();
  labeller.label_short(shortcuts);
  keep_edges_of_unlabelled(graph, labeller, shortcuts, means.stop, out);
  pack_labels(labeller, sizeof(uint32_t), means, out);
  out.signatures = sign_components(dag, means.stop);
  return out;
}

}  // namespace asterism
