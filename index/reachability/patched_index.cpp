#include "index/reachability/patched_index.h"

#include "index/reachability/patch/direction_patch.h"

namespace asterism {
namespace {

PatchLimits limits_of_patch(const ReachFigures& before, const DirectionFigures& direction) {
  // In a small graph, either way is quick.
  constexpr uint64_t always_patched = 256;
  const LabelBudget budget;
  const uint64_t most_ranges = budget.ranges_per_edge * before.compound_edges + before.vertices + budget.allowance;
  return {.affected_vertices = before.vertices / 2 + always_patched,
          .affected_edges = before.compound_edges + always_patched,
          .new_ranges = std::min<uint64_t>(most_ranges, UINT32_MAX - direction.ranges)};
}

}  // namespace

std::optional<BuiltPropertyIndex> patch_property_index(const OutdatedIndex& outdated, const StopSignal& stop,
                                                       const ParallelLoop& in_parallel) {
  if (outdated.forward.edges != nullptr || outdated.backward.edges != nullptr) return std::nullopt;
  const ChangedGraph graph(outdated.by_subject, outdated.by_object, outdated.graph, outdated.forward.directory);
  ReachFigures figures = outdated.figures;
  std::array<std::optional<storage::DirectionArrays>, 2> directions;
  in_parallel_if_given(in_parallel, directions.size(), [&](size_t i) {
    const auto direction = static_cast<Direction>(i);
    const bool is_forward = direction == Direction::forward;
    DirectionFigures& own = is_forward ? figures.forward : figures.backward;
    DirectionPatch patch(graph, direction, is_forward ? outdated.forward : outdated.backward, stop);
    if (!patch.relabel(limits_of_patch(outdated.figures, own))) return;
    directions.at(i) = patch.arrays();
    own = patch.figures(own);
    if (is_forward) figures.cyclic_vertices = patch.cyclic_vertices(figures.cyclic_vertices);
  });
  auto& [forward, backward] = directions;
  if (!forward || !backward) return std::nullopt;

  std::vector<uint64_t> members;
  members.reserve(graph.slot_count());
  graph.for_each_member([&](uint64_t id, uint64_t /*slot*/) { members.push_back(id); });
  storage::ReachIndexWriter writer;
  writer.add_graph(members, {std::move(*forward), std::move(*backward)});
  figures.vertices = figures.compound_vertices = members.size();
  figures.compound_edges = std::max<int64_t>(0, static_cast<int64_t>(figures.compound_edges) + graph.edge_growth());
  BuiltPropertyIndex built{writer.finish(), figures};
  built.figures.bytes = built.bytes.size();
  return built;
}

}  // namespace asterism
