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
  uint64_t cut = 0;
  uint64_t lookups = 0;         ///< The cut edges of any property that lead to one of its subjects.
  uint64_t boundary_edges = 0;  ///< Those that start at a boundary of its own graph, which all shards would hold.
  uint64_t reached_cut = 0;     ///< Its cut edges whose subject is its object too.
  bool has_hub = false;         ///< An object that alone makes its owner's share of the property an eighth larger.

  /// Whether walks go on after they have crossed the cut. The Bloom filter alone makes up under 2% of such edges.
  bool goes_on_past_cut() const { return 32 * boundary_edges >= triples; }
  /// Whether walks come to the cut from further away, as to a few hubs that all parts of a graph point to.
  bool comes_to_cut() const { return 128 * reached_cut >= triples && 4 * reached_cut >= cut; }
  bool has_cut_paths() const { return goes_on_past_cut() || comes_to_cut(); }
  /// Nearly every walk would ship, or a host can easily hold the index with which none does.
  bool is_replicated_anyway() const {
    constexpr uint64_t easily_held = uint64_t{1} << 24;
    return (goes_on_past_cut() && 4 * cut >= triples) || (comes_to_cut() && triples <= easily_held);
  }
  /// The rows that joins and walks ship to it, for each of its triples. A join keeps a hub's with their subjects.
  double gain() const {
    const uint64_t shipped = lookups + (has_hub && !has_cut_paths() ? 0 : cut);
    return static_cast<double>(shipped) / static_cast<double>(triples);
  }
};

/// A Bloom filter of pairs of a property and a term, with 16 bits for each row.
class PairFilter {
 public:
  explicit PairFilter(uint64_t rows) : words_(std::bit_ceil(std::clamp<uint64_t>(rows / 4, 1 << 12, 1 << 28))) {}

  void add(uint64_t property, uint64_t term) {
    const uint64_t hash = mix_ids(property, term);
    word_of(hash) |= bits_of(hash);
  }
  bool may_have(uint64_t property, uint64_t term) const {
    const uint64_t hash = mix_ids(property, term);
    return (~word_of(hash) & bits_of(hash)) == 0;
  }

 private:
  uint64_t& word_of(uint64_t hash) const { return words_[hash & (words_.size() - 1)]; }
  static uint64_t bits_of(uint64_t hash) { return uint64_t{1} << (hash >> 58) | uint64_t{1} << (hash >> 52) % 64; }

  PageArray<uint64_t> words_;
};

/// Counts in two passes over the rows.
class TrafficCount {
 public:
  TrafficCount(const PartitionInput& input, std::span<const uint8_t> owners, uint32_t shards)
      : shards_(shards), boundaries_(input.rows.count()), objects_(input.rows.count()), entering_(input.first_literal) {
    const auto is_cut = [&](uint64_t subject, uint64_t object) {
      return object < input.first_literal && owners[subject] != owners[object];
    };
    input.rows.for_each_triple([&](uint64_t subject, uint64_t property, uint64_t object) {
      PropertyTraffic& traffic = properties_[property];
      traffic.property = property;
      ++traffic.triples;
      if (object < input.first_literal) objects_.add(property, object);
      if (is_cut(subject, object)) count_cut(traffic, object);
    });
    std::pair<uint64_t, uint64_t> last_run;
    input.rows.for_each_triple([&](uint64_t subject, uint64_t property, uint64_t object) {
      PropertyTraffic& traffic = properties_[property];
      const bool starts_run = std::exchange(last_run, {subject, property}) != std::pair(subject, property);
      if (subject < entering_.size() && entering_[subject] != 0) count_entered(traffic, subject, starts_run);
      if (is_cut(subject, object) && objects_.may_have(property, subject)) ++traffic.reached_cut;
      if (!traffic.has_hub) sample(traffic, subject, object);
    });
  }

  /// Those that gain most from a replica first. A walk ships at every step, and so counts above any join.
  std::vector<PropertyTraffic> ranked() const {
    std::vector<PropertyTraffic> all;
    all.reserve(properties_.size());
    for (const auto& [property, traffic] : properties_) all.push_back(traffic);
    std::ranges::sort(all, {}, [](const PropertyTraffic& each) {
      return std::tuple(!each.has_cut_paths(), -each.gain(), each.property);
    });
    return all;
  }

 private:
  void count_cut(PropertyTraffic& traffic, uint64_t object) {
    ++traffic.cut;
    boundaries_.add(traffic.property, object);
    // The count stops, so that the properties of a few classes do not outweigh all others.
    entering_[object] += entering_[object] != UINT8_MAX ? 1 : 0;
  }

  void count_entered(PropertyTraffic& traffic, uint64_t subject, bool starts_run) const {
    traffic.boundary_edges += boundaries_.may_have(traffic.property, subject) ? 1 : 0;
    if (starts_run) traffic.lookups += entering_[subject];
  }

  /// The sample is large enough to meet the smallest hub about sixteen times.
  void sample(PropertyTraffic& traffic, uint64_t subject, uint64_t object) {
    const uint64_t smallest_hub = std::max<uint64_t>(3, traffic.triples / shards_ / 8);
    const uint64_t step = std::bit_floor(smallest_hub / 16 + 1);
    if ((mix_ids(subject, object) & (step - 1)) == 0)
      traffic.has_hub = ++sampled_[{traffic.property, object}] * step >= smallest_hub;
  }

  const uint32_t shards_;
  PairFilter boundaries_;  ///< The objects of cut edges.
  PairFilter objects_;
  PageArray<uint8_t> entering_;  ///< For each term, the cut edges that lead to it.
  boost::unordered_flat_map<uint64_t, PropertyTraffic> properties_;
  boost::unordered_flat_map<std::pair<uint64_t, uint64_t>, uint64_t> sampled_;  ///< By property and object.
};

}  // namespace

Copies choose_copies(const PartitionInput& input, std::span<const uint8_t> owners, uint32_t shards,
                     double replication) {
  // A reachability index takes several times the room of its triples, so it comes along only if it is small or saves
  // rounds.
  constexpr double small_share = 1.0 / 32;
  constexpr double least_gain = 0.25;
  const double budget = replication * static_cast<double>(input.rows.count()) / shards;
  double room = budget;
  Copies copies;
  for (const PropertyTraffic& traffic : TrafficCount(input, owners, shards).ranked()) {
    const TermId property{traffic.property};
    const auto triples = static_cast<double>(traffic.triples);
    const bool is_free = replication > 0 && traffic.is_replicated_anyway();
    const bool is_small = triples <= small_share * budget;
    const bool pays = traffic.has_cut_paths() || traffic.gain() >= least_gain || (is_small && traffic.gain() > 0);
    if (is_free || (pays && triples <= room)) {
      room -= is_free ? 0 : triples;
      copies.replicated.push_back(property);
      if (traffic.has_cut_paths() || is_small) copies.replicated_indexes.push_back(property);
    }
    if (traffic.has_hub) copies.with_subjects.push_back(property);
  }
  for (std::vector<TermId>* list : {&copies.with_subjects, &copies.replicated, &copies.replicated_indexes})
    std::ranges::sort(*list);
  return copies;
}

}  // namespace asterism::storage
