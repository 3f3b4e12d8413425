#include "index/reachability/property_index.h"

#include <utility>

#include "frontend/bytes.h"
#include "index/layout/reach_layout.h"
#include "index/reachability/compound/boundary_summary.h"
#include "index/reachability/compound/compound_graph.h"
#include "index/reachability/compound/shard_interior.h"
#include "index/reachability/dag/post_order.h"
#include "index/reachability/dag/range_labels.h"
#include "index/reachability/direction_figures.h"

namespace asterism {
namespace {

using storage::DirectionArrays;

class PropertyIndexBuilder {
 public:
  PropertyIndexBuilder(const ShardEdges& local, LabelBudget budget, const StopSignal& stop,
                       const ParallelLoop& in_parallel)
      : local_(local), budget_(budget), stop_(stop), in_parallel_(in_parallel) {}

  void add_compound(CompoundGraph graph) {
    figures_.compound_vertices = graph.condensed.component_of.size();
    figures_.compound_edges = graph.edge_count;
    for (size_t vertex = 0; vertex < graph.members.size(); ++vertex) {
      if (!owns_vertex(local_, graph.members[vertex])) continue;
      ++figures_.vertices;
      if (graph.condensed.flags[graph.condensed.component_of[vertex]] != 0) ++figures_.cyclic_vertices;
    }
    add_both(graph.members, graph.condensed, [&](Condensation condensed, Direction direction) {
      const bool is_forward = direction == Direction::forward;
      return compound_direction(std::move(condensed), graph.members, is_forward ? graph.forward : graph.backward,
                                is_forward ? figures_.forward : figures_.backward);
    });
  }

  void add_interior(ShardInterior interior) {
    figures_.cut_edges = interior.cut_edges;
    figures_.in_boundaries = interior.in_boundaries;
    figures_.out_boundaries = interior.out_boundaries;
    figures_.forward.sets = interior.forward.components.size();
    figures_.backward.sets = interior.backward.components.size();

    // Any of a component's vertices finds it again after each renumbering.
    std::vector<uint32_t> vertex_in(interior.graph.dag.size());
    for (uint32_t vertex = 0; vertex < interior.vertices.size(); ++vertex) {
      vertex_in[interior.graph.component_of[vertex]] = vertex;
    }
    for (EquivalenceSets* sets : {&interior.forward, &interior.backward}) {
      for (uint32_t& target : sets->components.targets) target = vertex_in[target];
    }
    const std::span<const uint64_t> members = terms_among(local_, interior.vertices);
    add_both(members, interior.graph, [&](Condensation condensed, Direction direction) {
      const EquivalenceSets& sets = direction == Direction::forward ? interior.forward : interior.backward;
      return interior_direction(std::move(condensed), members, sets.components);
    });
  }

  BuiltPropertyIndex finish() {
    BuiltPropertyIndex built{writer_.finish(), figures_};
    built.figures.bytes = built.bytes.size();
    return built;
  }

 private:
  template <class Build>
  void add_both(std::span<const uint64_t> members, const Condensation& forward, const Build& build) {
    std::array<DirectionArrays, 2> directions;
    const auto build_one = [&](size_t i) {
      const auto direction = static_cast<Direction>(i);
      directions[i] =
          build(direction == Direction::forward ? forward : reverse_condensation(forward, stop_), direction);
    };
    in_parallel_if_given(in_parallel_, directions.size(), build_one);
    writer_.add_graph(members, std::move(directions));
  }

  /// Each component's members, as positions in the directory.
  Digraph group_members(const Condensation& graph, size_t member_count) const {
    return group_arcs(graph.dag.size(), stop_, [&](const auto& add) {
      for (uint32_t vertex = 0; vertex < member_count; ++vertex) add(graph.component_of[vertex], vertex);
    });
  }

  static DirectionArrays with_members(LabelledDag dag, const Condensation& graph, std::span<const uint64_t> members,
                                      const Digraph& grouped) {
    std::vector<uint64_t> ids(members.size());
    for (size_t position = 0; position < ids.size(); ++position) ids[position] = members[grouped.targets[position]];
    return {.dag = std::move(dag),
            .components = PackedVector::of(std::span(graph.component_of).first(members.size())),
            .member_offsets = PackedVector::of(grouped.offsets, {.may_slope = true}),
            .members = PackedVector::of(ids)};
  }

  DirectionArrays compound_direction(Condensation graph, std::span<const uint64_t> members, const CompoundEnds& ends,
                                     DirectionFigures& figures) const {
    const std::vector<uint32_t> subtree_begins = number_in_post_order(graph, stop_);
    for (const SetVertex& set : ends.sets) graph.flags[graph.component_of[set.vertex]] |= component_reaches_out;
    for (uint32_t component = 0; !ends.sets.empty() && component < graph.dag.size(); ++component) {
      for (const uint32_t next : graph.dag[component]) {
        graph.flags[component] |= graph.flags[next] & component_reaches_out;
      }
    }
    LabelledCompound compound{graph, ends, label_dag(graph, subtree_begins, budget_, {stop_, in_parallel_}),
                              group_members(graph, members.size())};
    if (local_.shard_count > 1) {
      compound.sets = group_arcs(graph.dag.size(), stop_, [&](const auto& add) {
        for (uint32_t set = 0; set < ends.sets.size(); ++set) add(graph.component_of[ends.sets[set].vertex], set);
      });
    }
    figures = measure_direction(compound, stop_);
    DirectionArrays arrays = with_members(std::move(compound.dag), graph, members, compound.members);
    if (local_.shard_count > 1) {
      arrays.remote_offsets = PackedVector::of(compound.sets.offsets);
      for (const uint32_t set : compound.sets.targets) arrays.remote_sets.push_back(ends.sets[set].set);
    }
    return arrays;
  }

  /// The sets are numbered after the interior, which is how a summary can name them before anything is labelled.
  DirectionArrays interior_direction(Condensation graph, std::span<const uint64_t> members,
                                     const Digraph& set_vertices) const {
    std::vector<uint32_t> subtree_begins = number_in_post_order(graph, stop_);
    for (uint32_t set = 0; set < set_vertices.size(); ++set) {
      subtree_begins.push_back(graph.dag.size());
      graph.flags.push_back(0);
      for (const uint32_t vertex : set_vertices[set]) graph.dag.targets.push_back(graph.component_of[vertex]);
      graph.dag.finish_vertex();
    }
    sort_successors(graph.dag, stop_);
    return with_members(label_dag(graph, subtree_begins, budget_, {stop_, in_parallel_}), graph, members,
                        group_members(graph, members.size()));
  }

  const ShardEdges& local_;
  LabelBudget budget_;
  const StopSignal& stop_;
  const ParallelLoop& in_parallel_;
  storage::ReachIndexWriter writer_;
  ReachFigures figures_;
};

}  // namespace

std::string summarize_boundary(const ShardEdges& local, const StopSignal& stop) {
  if (local.shard_count == 1) return {};
  return to_bytes(make_boundary_summary(find_interior(local, stop), stop));
}

BuiltPropertyIndex build_property_index(const ShardEdges& local, std::span<const std::string_view> summaries,
                                        LabelBudget budget, const StopSignal& stop, const ParallelLoop& in_parallel) {
  PropertyIndexBuilder builder(local, budget, stop, in_parallel);
  builder.add_compound(make_compound_graph(local, summaries, stop));
  if (local.shard_count > 1) builder.add_interior(find_interior(local, stop));
  return builder.finish();
}

}  // namespace asterism
