#include "index/reachability/compound/compound_graph.h"

#include <cstring>

#include "frontend/bytes.h"
#include "frontend/error.h"
#include "index/reachability/compound/boundary_summary.h"
#include "index/reachability/compound/shard_interior.h"
#include "index/reachability/compound/vertex_numbering.h"

namespace asterism {
namespace {

/// By shard, with an empty one for the local shard.
std::vector<BoundarySummary> read_foreign_summaries(const ShardEdges& local,
                                                    std::span<const std::string_view> encoded) {
  if (local.shard_count == 1) return {};
  if (encoded.size() != local.shard_count) throw Error(ErrorKind::internal, "a shard's boundary summary is missing");
  std::vector<BoundarySummary> summaries(local.shard_count);
  for (uint32_t shard = 0; shard < local.shard_count; ++shard) {
    if (ShardId{shard} == local.shard) continue;
    summaries[shard] = from_bytes<BoundarySummary>(encoded[shard]);
  }
  return summaries;
}

void note_sets(const BoundarySummary& summary, uint32_t shard, uint32_t first_virtual, CompoundGraph& graph) {
  for (uint32_t set = 0; set < summary.forward_sets + summary.backward_sets; ++set) {
    const bool forward = set < summary.forward_sets;
    SetVertex vertex{first_virtual + set,
                     {shard, summary.first_set_component + (forward ? set : set - summary.forward_sets)}};
    std::memcpy(vertex.interior.registers.data(), &summary.sketches[set * sizeof(SizeSketch)], sizeof(SizeSketch));
    (forward ? graph.forward : graph.backward).sets.push_back(vertex);
  }
}

void note_sources(const ShardEdges& local, std::span<const Arc> arcs, uint32_t vertex_count, CompoundGraph& graph) {
  std::vector<uint8_t> starts(vertex_count);
  std::vector<uint8_t> ends(vertex_count);
  for (const Arc arc : arcs) starts[arc.from] = ends[arc.to] = 1;
  for (uint32_t vertex = 0; vertex < graph.members.size(); ++vertex) {
    if (!owns_vertex(local, graph.members[vertex])) continue;
    if (starts[vertex] != 0) graph.forward.sources.push_back(vertex);
    if (ends[vertex] != 0) graph.backward.sources.push_back(vertex);
  }
}

/// Fills in everything but the condensation, and returns what is to be condensed.
Digraph join_summaries(const ShardEdges& local, const std::vector<BoundarySummary>& summaries, CompoundGraph& graph,
                       const StopSignal& stop) {
  // An edge from another shard is in that shard's summary, and its tail may be no member here.
  std::vector<Edge> own;
  if (local.shard_count > 1)
    std::ranges::copy_if(local.edges, std::back_inserter(own),
                         [&](Edge edge) { return owns_vertex(local, edge.from); });
  std::vector<std::span<const Edge>> edge_lists{local.shard_count > 1 ? own : local.edges};
  std::vector<uint64_t> boundaries;
  for (const BoundarySummary& summary : summaries) {
    edge_lists.emplace_back(summary.edges);
    boundaries.insert(boundaries.end(), summary.boundaries.begin(), summary.boundaries.end());
  }
  const VertexNumbering numbering(edge_lists, boundaries);
  const std::span<const uint64_t> terms = terms_among(local, numbering.ids());
  graph.members.assign(terms.begin(), terms.end());

  std::vector<Arc> arcs;
  reserve_in_steps(arcs, local.edges.size(), stop);
  for (const auto edges : edge_lists) {
    for (const Edge edge : edges) {
      stop.check();
      arcs.push_back({numbering[edge.from], numbering[edge.to]});
    }
  }

  uint32_t count = numbering.size();
  for (uint32_t shard = 0; shard < summaries.size(); ++shard) {
    const BoundarySummary& summary = summaries[shard];
    const uint32_t first_virtual = count;
    count = checked_vertex_count(uint64_t{count} + summary.forward_sets + summary.backward_sets + summary.anonymous);
    const auto listed = static_cast<uint32_t>(summary.boundaries.size());
    const auto number = [&](uint32_t vertex) {
      return vertex < listed ? numbering[summary.boundaries[vertex]] : first_virtual + (vertex - listed);
    };
    for (const Arc arc : summary.arcs) arcs.push_back({number(arc.from), number(arc.to)});
    note_sets(summary, shard, first_virtual, graph);
  }
  note_sources(local, arcs, count, graph);
  graph.edge_count = arcs.size();
  return make_digraph(count, arcs, stop);
}

}  // namespace

CompoundGraph make_compound_graph(const ShardEdges& local, std::span<const std::string_view> summaries,
                                  const StopSignal& stop) {
  CompoundGraph graph;
  const Digraph joined = join_summaries(local, read_foreign_summaries(local, summaries), graph, stop);
  graph.condensed = condense(joined, stop);
  return graph;
}

}  // namespace asterism
