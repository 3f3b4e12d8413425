#include "index/partition/weighted_graph.h"

#include <algorithm>

namespace asterism::storage {

Spool merge_arcs(RowSorter<WeightedArc>& sorter, Workspace& workspace) {
  Spool arcs(workspace);
  std::vector<WeightedArc> merged;
  sorter.drain([&](std::span<const WeightedArc> batch) {
    for (const WeightedArc& arc : batch) {
      if (!merged.empty() && merged.back()[0] == arc[0] && merged.back()[1] == arc[1]) {
        merged.back()[2] = std::min<uint64_t>(uint64_t{merged.back()[2]} + arc[2], UINT32_MAX);
      } else {
        merged.push_back(arc);
      }
    }
    // The last may go on in the next batch.
    arcs.append_records(bytes_of(std::span(merged).first(merged.size() - 1)), sizeof(WeightedArc));
    merged.erase(merged.begin(), merged.end() - 1);
  });
  arcs.append_records(bytes_of(merged), sizeof(WeightedArc));
  return arcs;
}

}  // namespace asterism::storage
