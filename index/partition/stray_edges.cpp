#include "index/partition/stray_edges.h"

#include <algorithm>
#include <map>
#include <numeric>

#include <boost/pending/disjoint_sets.hpp>
#include <boost/unordered/unordered_flat_map.hpp>
#include <boost/unordered/unordered_flat_set.hpp>

namespace asterism::storage {
namespace {

using PropertySet = boost::unordered_flat_set<uint64_t>;

/// Those with under one cut edge in a hundred, or nothing if none of them has a cut edge.
PropertySet local_properties(const PartitionInput& input, std::span<const uint8_t> owners) {
  struct Edges {
    uint64_t all = 0;
    uint64_t cut = 0;
  };
  boost::unordered_flat_map<uint64_t, Edges> properties;
  input.rows.for_each_triple([&](uint64_t subject, uint64_t property, uint64_t object) {
    Edges& edges = properties[property];
    ++edges.all;
    edges.cut += owners[subject] != owners[object] ? 1 : 0;
  });
  PropertySet local;
  uint64_t strays = 0;
  for (const auto& [property, edges] : properties) {
    if (100 * edges.cut >= edges.all) continue;
    local.insert(property);
    strays += edges.cut;
  }
  return strays != 0 ? local : PropertySet();
}

/// For each term, the one that stands for its connected component.
std::vector<uint32_t> components_under(const PartitionInput& input, const PropertySet& properties) {
  std::vector<uint8_t> ranks(input.terms + 1);
  std::vector<uint32_t> parents(ranks.size());
  std::iota(parents.begin(), parents.end(), 0);
  boost::disjoint_sets sets(ranks.data(), parents.data());
  input.rows.for_each_triple([&](uint64_t subject, uint64_t property, uint64_t object) {
    if (properties.contains(property)) sets.union_set(static_cast<uint32_t>(subject), static_cast<uint32_t>(object));
  });
  for (uint32_t& parent : parents) parent = sets.find_set(parent);
  return parents;
}

}  // namespace

void mend_stray_edges(const PartitionInput& input, uint32_t shards, std::span<uint8_t> owners) {
  const PropertySet local = input.terms < UINT32_MAX ? local_properties(input, owners) : PropertySet();
  if (local.empty()) return;
  const std::vector<uint32_t> components = components_under(input, local);
  // For each component that is split, the subject-keyed triples on each of its shards.
  boost::unordered_flat_map<uint32_t, std::map<uint8_t, uint64_t>> split;
  for (uint64_t id = 1; id <= input.terms; ++id) {
    if (owners[id] != owners[components[id]]) split.try_emplace(components[id]);
  }
  input.rows.for_each_triple([&](uint64_t subject, uint64_t, uint64_t) {
    if (const auto found = split.find(components[subject]); found != split.end()) ++found->second[owners[subject]];
  });
  std::vector<uint64_t> room(shards, input.rows.count() / shards / 100);
  boost::unordered_flat_map<uint32_t, uint8_t> homes;
  for (const auto& [component, loads] : split) {
    const uint8_t home = std::ranges::max_element(loads, {}, [](const auto& load) { return load.second; })->first;
    uint64_t moved = 0;
    for (const auto& [shard, load] : loads) moved += shard != home ? load : 0;
    if (moved > room[home]) continue;
    room[home] -= moved;
    homes.emplace(component, home);
  }
  for (uint64_t id = 1; id <= input.terms; ++id) {
    if (const auto found = homes.find(components[id]); found != homes.end()) owners[id] = found->second;
  }
}

}  // namespace asterism::storage
