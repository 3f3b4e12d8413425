#include "index/reachability/compound/shard_interior.h"

#include <algorithm>
#include <array>
#include <compare>

#include "index/reachability/compound/vertex_numbering.h"

namespace asterism {
namespace {

enum VertexRole : uint8_t { role_boundary = 1, role_leaves_shard = 2 };

/// Each arc leads from a boundary to an interior vertex next to it.
EquivalenceSets group_boundaries(uint32_t count, std::vector<Arc>& arcs, const Condensation& interior,
                                 const StopSignal& stop) {
  for (Arc& arc : arcs) arc.to = interior.component_of[arc.to];
  Digraph neighbours = make_digraph(count, arcs, stop);
  sort_successors(neighbours, stop);

  std::vector<uint32_t> order;
  for (uint32_t boundary = 0; boundary < count; ++boundary) {
    if (!neighbours[boundary].empty()) order.push_back(boundary);
  }
  std::sort(order.begin(), order.end(), [&](uint32_t left, uint32_t right) {
    stop.check();
    const auto first = neighbours[left];
    const auto second = neighbours[right];
    const auto ordering =
        std::lexicographical_compare_three_way(first.begin(), first.end(), second.begin(), second.end());
    return std::is_eq(ordering) ? left < right : std::is_lt(ordering);
  });
  std::vector<uint32_t> lowest_equal(count, no_component);
  for (size_t position = 0; position < order.size(); ++position) {
    const bool repeats =
        position > 0 && std::ranges::equal(neighbours[order[position - 1]], neighbours[order[position]]);
    lowest_equal[order[position]] = repeats ? lowest_equal[order[position - 1]] : order[position];
  }

  EquivalenceSets sets{std::vector<uint32_t>(count, no_component)};
  for (uint32_t boundary = 0; boundary < count; ++boundary) {
    if (lowest_equal[boundary] == boundary) {
      sets.set_of[boundary] = sets.components.size();
      for (const uint32_t component : neighbours[boundary]) sets.components.targets.push_back(component);
      sets.components.finish_vertex();
    } else if (lowest_equal[boundary] != no_component) {
      sets.set_of[boundary] = sets.set_of[lowest_equal[boundary]];
    }
  }
  return sets;
}

}  // namespace

ShardInterior find_interior(const ShardEdges& local, const StopSignal& stop) {
  ShardInterior result;
  const VertexNumbering numbering(std::array{std::span<const Edge>(local.edges)});
  std::vector<uint8_t> roles(numbering.size());
  for (const Edge edge : local.edges) {
    stop.check();
    const bool starts_here = owns_vertex(local, edge.from);
    if (starts_here && owns_vertex(local, edge.to)) continue;
    roles[numbering[edge.to]] |= role_boundary;
    if (!starts_here) continue;
    roles[numbering[edge.from]] |= role_leaves_shard;
    ++result.cut_edges;
  }
  const auto is_boundary = [&](uint32_t vertex) { return (roles[vertex] & role_boundary) != 0; };

  std::vector<uint32_t> positions(numbering.size());  // Among the boundaries, or in the interior.
  for (uint32_t vertex = 0; vertex < numbering.size(); ++vertex) {
    const uint64_t id = numbering.ids()[vertex];
    const bool is_own = owns_vertex(local, id);
    if (!is_own && !is_boundary(vertex)) continue;
    auto& ids = is_boundary(vertex) ? result.boundaries : result.vertices;
    positions[vertex] = static_cast<uint32_t>(ids.size());
    ids.push_back(id);
    if (is_own && is_boundary(vertex)) ++result.in_boundaries;
    if ((roles[vertex] & role_leaves_shard) != 0) ++result.out_boundaries;
  }

  std::vector<Arc> inner, entering, leaving;
  for (const Edge edge : local.edges) {
    stop.check();
    if (!owns_vertex(local, edge.from)) continue;
    const uint32_t from = numbering[edge.from];
    const uint32_t to = numbering[edge.to];
    if (!is_boundary(to)) {
      (is_boundary(from) ? entering : inner).push_back({positions[from], positions[to]});
    } else if (!is_boundary(from)) {
      leaving.push_back({positions[to], positions[from]});
    } else {
      result.boundary_edges.push_back(edge);
    }
  }
  result.graph = condense(make_digraph(result.vertices.size(), inner, stop), stop);
  result.forward = group_boundaries(result.boundaries.size(), entering, result.graph, stop);
  result.backward = group_boundaries(result.boundaries.size(), leaving, result.graph, stop);
  return result;
}

}  // namespace asterism
