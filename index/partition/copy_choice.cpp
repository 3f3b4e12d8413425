#include "index/partition/copy_choice.h"

#include <algorithm>
#include <bit>

#include <boost/unordered/unordered_flat_map.hpp>

#include "index/spill/page_array.h"

namespace asterism::storage {
namespace {

struct PropertyTraffic {
  uint64_t property = 0;
  uint64_t triples = 0;
  uint64_t largest_run = 0;     ///< The triples of its most frequent object.
  uint64_t boundary_edges = 0;  ///< Those that start at a boundary of its own graph, which all shards would hold.
  /// The rows that joins ship to it: along its own cut edges, and along any that lead to one of its subjects.
  uint64_t shipped = 0;

  double gain() const { return static_cast<double>(shipped) / static_cast<double>(triples); }
};

/// Counts in two passes over the rows. The pairs of a property and a term are hashed, and a collision only makes a
/// figure somewhat too large.
class TrafficCount {
 public:
  TrafficCount(const PartitionInput& input, std::span<const uint8_t> owners)
      : run_lengths_(std::bit_ceil(std::clamp<uint64_t>(input.rows.count() / 4, 1 << 12, 1 << 24))),
        boundaries_(std::bit_ceil(std::clamp<uint64_t>(input.rows.count() / 4, 1 << 12, 1 << 28))),
        entering_(input.first_literal) {
    input.rows.for_each_triple([&](uint64_t subject, uint64_t property, uint64_t object) {
      const bool is_cut = object < input.first_literal && owners[subject] != owners[object];
      count_by_object(properties_[property], mix_ids(property, object), object, is_cut);
    });
    Edge last;
    input.rows.for_each_triple([&](uint64_t subject, uint64_t property, uint64_t /*object*/) {
      if (subject >= entering_.size() || entering_[subject] == 0) return;
      PropertyTraffic& traffic = properties_[property];
      const uint64_t hash = mix_ids(property, subject);
      traffic.boundary_edges += (~boundary_word(hash) & boundary_bits(hash)) == 0 ? 1 : 0;
      if (last.from != subject || last.to != property) traffic.shipped += entering_[subject];
      last = {subject, property};
    });
  }

  /// Those that gain most from a replica first.
  std::vector<PropertyTraffic> ranked() const {
    std::vector<PropertyTraffic> all;
    all.reserve(properties_.size());
    for (const auto& [property, traffic] : properties_) all.emplace_back(traffic).property = property;
    std::ranges::sort(all, {}, [](const PropertyTraffic& each) { return std::pair(-each.gain(), each.property); });
    return all;
  }

 private:
  void count_by_object(PropertyTraffic& traffic, uint64_t hash, uint64_t object, bool is_cut) {
    ++traffic.triples;
    uint32_t& run = run_lengths_[hash & (run_lengths_.size() - 1)];
    run += run != UINT32_MAX ? 1 : 0;
    traffic.largest_run = std::max<uint64_t>(traffic.largest_run, std::min<uint64_t>(run, traffic.triples));
    if (!is_cut) return;
    ++traffic.shipped;
    boundary_word(hash) |= boundary_bits(hash);
    // The count stops, so that the properties of a few classes do not outweigh all others.
    entering_[object] += entering_[object] != UINT8_MAX ? 1 : 0;
  }

  uint64_t& boundary_word(uint64_t hash) const { return boundaries_[hash & (boundaries_.size() - 1)]; }
  static uint64_t boundary_bits(uint64_t hash) {
    return uint64_t{1} << (hash >> 58) | uint64_t{1} << (hash >> 52) % 64;
  }

  PageArray<uint32_t> run_lengths_;
  PageArray<uint64_t> boundaries_;  ///< A Bloom filter of the properties and objects of cut edges.
  PageArray<uint8_t> entering_;     ///< For each term, the cut edges that lead to it.
  boost::unordered_flat_map<uint64_t, PropertyTraffic> properties_;
};

/// A hub alone makes its owner's share of the property an eighth larger.
bool has_hub(const PropertyTraffic& traffic, uint32_t shards) {
  return traffic.largest_run >= std::max<uint64_t>(3, traffic.triples / shards / 8);
}

bool has_large_cut(const PropertyTraffic& traffic) { return 4 * traffic.boundary_edges >= traffic.triples; }

}  // namespace

Copies choose_copies(const PartitionInput& input, std::span<const uint8_t> owners, uint32_t shards,
                     double replication) {
  Copies copies;
  double room = replication * static_cast<double>(input.rows.count()) / shards;
  for (const PropertyTraffic& traffic : TrafficCount(input, owners).ranked()) {
    const auto triples = static_cast<double>(traffic.triples);
    const bool is_free = replication > 0 && has_large_cut(traffic);
    if (is_free || (traffic.shipped != 0 && triples <= room)) {
      room -= is_free ? 0 : triples;
      copies.replicated.push_back(TermId{traffic.property});
    } else if (has_hub(traffic, shards)) {
      copies.with_subjects.push_back(TermId{traffic.property});
    }
  }
  std::ranges::sort(copies.replicated);
  std::ranges::sort(copies.with_subjects);
  return copies;
}

}  // namespace asterism::storage
