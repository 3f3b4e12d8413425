#include "index/reachability/compound/vertex_numbering.h"

#include <algorithm>
#include <bit>

#include "frontend/error.h"
#include "index/reachability/dag/digraph.h"

namespace asterism {

VertexNumbering::VertexNumbering(std::span<const std::span<const Edge>> edge_lists, std::span<const uint64_t> further) {
  const auto for_each_end = [&](const auto& visit) {
    for (const uint64_t id : further) visit(id);
    for (const auto edges : edge_lists) {
      for (const Edge edge : edges) {
        visit(edge.from);
        visit(edge.to);
      }
    }
  };
  uint64_t low = UINT64_MAX;
  uint64_t high = 0;
  uint64_t count = 0;
  for_each_end([&](uint64_t id) {
    low = std::min(low, id);
    high = std::max(high, id);
    ++count;
  });
  if (count == 0) return;
  if (const uint64_t words = (high - low) / 64 + 1; words <= 2 * count) {
    std::vector<uint64_t> present(words);
    for_each_end([&](uint64_t id) { present[(id - low) / 64] |= uint64_t{1} << ((id - low) % 64); });
    for (uint64_t word = 0; word < words; ++word) {
      for (uint64_t bits = present[word]; bits != 0; bits &= bits - 1) {
        ids_.push_back(low + word * 64 + std::countr_zero(bits));
      }
    }
  } else {
    for_each_end([&](uint64_t id) { ids_.push_back(id); });
    std::sort(ids_.begin(), ids_.end());
    ids_.erase(std::unique(ids_.begin(), ids_.end()), ids_.end());
  }
  checked_vertex_count(ids_.size());
  ranks_ = build_ranks<uint64_t>(ids_);
  directory_ = KeyDirectory::spanning(ids_.front(), ids_.back(), ids_.size());
  directory_.ranks = ranks_.data();
}

void VertexNumbering::throw_unknown_vertex() {
  throw Error(ErrorKind::internal, "the shards disagree about a property's cut edges");
}

}  // namespace asterism
