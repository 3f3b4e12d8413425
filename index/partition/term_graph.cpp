#include "index/partition/term_graph.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include <boost/unordered/unordered_flat_map.hpp>

#include "index/spill/page_array.h"

namespace asterism::storage {
namespace {

constexpr uint32_t hub_fan_in = 1024;
constexpr double single_edge_weight = 32;
constexpr uint32_t path_factor = 64;

/// Weighs edges from two hashed sketches. A collision only makes an edge somewhat too light or too heavy.
class EdgeWeights {
 public:
  EdgeWeights(const PartitionInput& input, uint64_t edges)
      : input_(input),
        fan_in_(std::bit_ceil(std::clamp<uint64_t>(edges, 1 << 12, 1 << 28))),
        subjects_(fan_in_.size() / 4) {
    for_each_edge([&](uint64_t subject, uint64_t property, uint64_t object) {
      uint16_t& count = fan_in(property, object);
      if (count <= hub_fan_in) ++count;
      const uint64_t hash = mix_ids(property, subject);
      subjects_[hash & (subjects_.size() - 1)] |= filter_bits(hash);
    });
    for_each_edge([&](uint64_t, uint64_t property, uint64_t object) {
      const uint64_t hash = mix_ids(property, object);
      Continuations& counts = properties_[property];
      ++counts.edges;
      if ((~subjects_[hash & (subjects_.size() - 1)] & filter_bits(hash)) == 0) ++counts.continued;
    });
  }

  static bool is_edge(const PartitionInput& input, uint64_t subject, uint64_t property, uint64_t object) {
    return object < input.first_literal && property != input.rdf_type && subject != object;
  }

  template <class Visit>
  void for_each_edge(const Visit& visit) const {
    input_.rows.for_each_triple([&](uint64_t subject, uint64_t property, uint64_t object) {
      if (is_edge(input_, subject, property, object)) visit(subject, property, object);
    });
  }

  /// 0 for the edge of a hub.
  uint32_t weight(uint64_t property, uint64_t object) const {
    const uint32_t count = fan_in(property, object);
    if (count > hub_fan_in) return 0;
    const Continuations& counts = properties_.at(property);
    const bool forms_paths = 10 * counts.continued > counts.edges;
    return static_cast<uint32_t>(single_edge_weight / std::sqrt(count) * (forms_paths ? path_factor : 1));
  }

 private:
  /// How many of a property's edges lead to one of its subjects.
  struct Continuations {
    uint64_t edges = 0;
    uint64_t continued = 0;
  };

  static uint64_t filter_bits(uint64_t hash) {
    return uint64_t{1} << (hash >> 58) | uint64_t{1} << ((hash >> 52) % 64) | uint64_t{1} << ((hash >> 46) % 64);
  }
  uint16_t& fan_in(uint64_t property, uint64_t object) const {
    return fan_in_[mix_ids(property, object) & (fan_in_.size() - 1)];
  }

  const PartitionInput& input_;
  PageArray<uint16_t> fan_in_;
  PageArray<uint64_t> subjects_;  ///< A Bloom filter of the pairs of a property and a subject.
  boost::unordered_flat_map<uint64_t, Continuations> properties_;
};

}  // namespace

TermGraph make_term_graph(const PartitionInput& input, Workspace& workspace) {
  uint64_t last_id = input.first_literal - 1;
  uint64_t edges = 0;
  input.rows.for_each_triple([&](uint64_t subject, uint64_t property, uint64_t object) {
    last_id = std::max(last_id, subject);
    if (EdgeWeights::is_edge(input, subject, property, object)) ++edges;
  });
  TermGraph terms{{{}, Spool(workspace)}, static_cast<unsigned>(std::bit_width(last_id >> 31))};
  terms.graph.weights.resize(terms.vertex_of(last_id) + 1);
  input.rows.for_each_triple(
      [&](uint64_t subject, uint64_t, uint64_t) { ++terms.graph.weights[terms.vertex_of(subject)]; });
  RowSorter<WeightedArc> arcs(workspace, 2 * edges);
  {
    const EdgeWeights weights(input, edges);
    weights.for_each_edge([&](uint64_t subject, uint64_t property, uint64_t object) {
      const auto from = static_cast<uint32_t>(terms.vertex_of(subject));
      const auto to = static_cast<uint32_t>(terms.vertex_of(object));
      const uint32_t weight = weights.weight(property, object);
      if (weight == 0 || from == to) return;
      arcs.push({from, to, weight});
      arcs.push({to, from, weight});
    });
  }
  terms.graph.arcs = merge_arcs(arcs, workspace);
  return terms;
}

}  // namespace asterism::storage
