#include "index/reachability/patched_index.h"

#include "index/reachability/patch/direction_patch.h"

namespace asterism {
namespace {

PatchLimits limits_of_patch(const ReachFigures& before) {
  // In a small graph, either way is quick.
  constexpr uint64_t always_patched = 256;
  const LabelBudget budget;
  const uint64_t most_ranges = budget.ranges_per_edge * before.compound_edges + before.vertices + budget.allowance;
  return {.affected_vertices = before.vertices / 3 + always_patched,
          .affected_edges = before.compound_edges + always_patched,
          .new_ranges =
              std::min<uint64_t>(most_ranges, UINT32_MAX - std::max(before.forward.ranges, before.backward.ranges))};
}

}  // namespace

std::optional<BuiltPropertyIndex> patch_property_index(const OutdatedIndex& outdated, const StopSignal& stop,
                                                       const ParallelLoop& in_parallel) {
  if (outdated.forward.edges != nullptr || outdated.backward.edges != nullptr) return std::nullopt;
  const ChangedGraph graph(outdated.by_subject, outdated.by_object, outdated.graph, outdated.forward.directory);
  std::array patches{DirectionPatch(graph, Direction::forward, outdated.forward, stop),
                     DirectionPatch(graph, Direction::backward, outdated.backward, stop)};
  const PatchLimits limits = limits_of_patch(outdated.figures);
  if (!patches[0].find_affected(limits) || !patches[1].find_affected(limits)) return std::nullopt;

  ReachFigures figures = outdated.figures;
  std::array<std::optional<storage::DirectionArrays>, 2> directions;
  in_parallel_if_given(in_parallel, patches.size(), [&](size_t side) {
    DirectionPatch& patch = patches.at(side);
    if (!patch.relabel(limits)) return;
    directions.at(side) = patch.arrays();
    DirectionFigures& own = side == 0 ? figures.forward : figures.backward;
    own = patch.figures(own);
  });
  auto& [forward, backward] = directions;
  if (!forward || !backward) return std::nullopt;

  const std::vector<uint64_t> members = graph.members();
  storage::ReachIndexWriter writer;
  writer.add_graph(members, {std::move(*forward), std::move(*backward)});
  figures.cyclic_vertices = patches[0].cyclic_vertices(figures.cyclic_vertices);
  figures.vertices = figures.compound_vertices = members.size();
  figures.compound_edges = std::max<int64_t>(0, static_cast<int64_t>(figures.compound_edges) + graph.edge_growth());
  BuiltPropertyIndex built{writer.finish(), figures};
  built.figures.bytes = built.bytes.size();
  return built;
}

}  // namespace asterism
