#include "index/reachability/property_index.h"

#include <utility>

#include "frontend/bytes.h"
#include "index/reachability/compound/boundary_summary.h"
#include "index/reachability/compound/compound_graph.h"
#include "index/reachability/compound/shard_interior.h"
#include "index/reachability/dag/post_order.h"
#include "index/reachability/dag/range_labels.h"
#include "index/reachability/index_layout.h"
#include "index/reachability/reach_figures.h"

namespace asterism {
namespace {

class PropertyIndexBuilder {
 public:
  PropertyIndexBuilder(const ShardEdges& local, LabelBudget budget, const StopSignal& stop)
      : local_(local), budget_(budget), stop_(stop), writer_(local.width, local.shard_count > 1) {}

  void add_compound(CompoundGraph graph) {
    figures_.compound_vertices = graph.condensed.component_of.size();
    figures_.compound_edges = graph.edge_count;
    for (size_t vertex = 0; vertex < graph.members.size(); ++vertex) {
      if (!owns_vertex(local_, graph.members[vertex])) continue;
      ++figures_.vertices;
      if (graph.condensed.flags[graph.condensed.component_of[vertex]] != 0) ++figures_.cyclic_vertices;
    }
    writer_.add_directory(graph.members);
    Condensation reversed = reverse_condensation(graph.condensed, stop_);
    figures_.forward = add_compound_direction(std::move(graph.condensed), graph.members, graph.forward);
    figures_.backward = add_compound_direction(std::move(reversed), graph.members, graph.backward);
  }

  void add_interior(ShardInterior interior) {
    figures_.cut_edges = interior.cut_edges;
    figures_.in_boundaries = interior.in_boundaries;
    figures_.out_boundaries = interior.out_boundaries;
    figures_.forward.sets = interior.forward.components.size();
    figures_.backward.sets = interior.backward.components.size();
    writer_.add_directory(interior.vertices);
    // Any of a component's vertices finds it again after each renumbering.
    std::vector<uint32_t> vertex_in(interior.graph.dag.size());
    for (uint32_t vertex = 0; vertex < interior.vertices.size(); ++vertex) {
      vertex_in[interior.graph.component_of[vertex]] = vertex;
    }
    for (EquivalenceSets* sets : {&interior.forward, &interior.backward}) {
      for (uint32_t& target : sets->components.targets) target = vertex_in[target];
    }
    Condensation reversed = reverse_condensation(interior.graph, stop_);
    add_interior_direction(std::move(interior.graph), interior.vertices, interior.forward.components);
    add_interior_direction(std::move(reversed), interior.vertices, interior.backward.components);
  }

  BuiltPropertyIndex finish() {
    BuiltPropertyIndex built{writer_.finish(), figures_};
    built.figures.bytes = built.bytes.size();
    return built;
  }

 private:
  Digraph group_members(const Condensation& graph, size_t member_count) const {
    return group_arcs(graph.dag.size(), stop_, [&](const auto& add) {
      for (uint32_t vertex = 0; vertex < member_count; ++vertex) add(graph.component_of[vertex], vertex);
    });
  }

  DirectionFigures add_compound_direction(Condensation graph, std::span<const uint64_t> members,
                                          const CompoundEnds& ends) {
    const std::vector<uint32_t> subtree_begins = number_in_post_order(graph, stop_);
    for (const SetVertex& set : ends.sets) graph.flags[graph.component_of[set.vertex]] |= component_reaches_out;
    for (uint32_t component = 0; !ends.sets.empty() && component < graph.dag.size(); ++component) {
      for (const uint32_t next : graph.dag[component]) {
        graph.flags[component] |= graph.flags[next] & component_reaches_out;
      }
    }
    LabelledCompound compound{graph, ends, label_dag(graph, subtree_begins, budget_, stop_),
                              group_members(graph, members.size())};
    writer_.add_direction(compound.dag, members, graph.component_of, compound.members);
    if (local_.shard_count > 1) {
      compound.sets = group_arcs(graph.dag.size(), stop_, [&](const auto& add) {
        for (uint32_t set = 0; set < ends.sets.size(); ++set) add(graph.component_of[ends.sets[set].vertex], set);
      });
      std::vector<RemoteSet> sets;
      sets.reserve(ends.sets.size());
      for (const uint32_t set : compound.sets.targets) sets.push_back(ends.sets[set].set);
      writer_.add_remote_sets(compound.sets, sets);
    }
    return measure_direction(compound, stop_);
  }

  /// The sets are numbered after the interior, which is how a summary can name them before anything is labelled.
  void add_interior_direction(Condensation graph, std::span<const uint64_t> members, const Digraph& set_vertices) {
    std::vector<uint32_t> subtree_begins = number_in_post_order(graph, stop_);
    for (uint32_t set = 0; set < set_vertices.size(); ++set) {
      subtree_begins.push_back(graph.dag.size());
      graph.flags.push_back(0);
      for (const uint32_t vertex : set_vertices[set]) graph.dag.targets.push_back(graph.component_of[vertex]);
      graph.dag.finish_vertex();
    }
    sort_successors(graph.dag, stop_);
    writer_.add_direction(label_dag(graph, subtree_begins, budget_, stop_), members, graph.component_of,
                          group_members(graph, members.size()));
  }

  const ShardEdges& local_;
  LabelBudget budget_;
  const StopSignal& stop_;
  IndexWriter writer_;
  ReachFigures figures_;
};

}  // namespace

std::string summarize_boundary(const ShardEdges& local, const StopSignal& stop) {
  if (local.shard_count == 1) return {};
  return to_bytes(make_boundary_summary(find_interior(local, stop), stop));
}

BuiltPropertyIndex build_property_index(const ShardEdges& local, std::span<const std::string_view> summaries,
                                        LabelBudget budget, const StopSignal& stop) {
  PropertyIndexBuilder builder(local, budget, stop);
  builder.add_compound(make_compound_graph(local, summaries, stop));
  if (local.shard_count > 1) builder.add_interior(find_interior(local, stop));
  return builder.finish();
}

}  // namespace asterism
