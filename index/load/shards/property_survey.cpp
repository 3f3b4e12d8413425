#include "index/load/shards/property_survey.h"

#include <algorithm>
#include <utility>

#include "frontend/bytes.h"

namespace asterism::storage {
namespace {

bool has_default_graph_row(const Runs& runs, uint64_t key) {
  for (uint64_t row = runs.offsets[key]; row < runs.offsets[key + 1]; ++row) {
    if (runs.columns[1][row] == 0) return true;
  }
  return false;
}

/// A term's owner has it as a key of both PSO and POS, so no shard needs another to tell.
void find_chains(Runs fewer, Runs more, PropertyUse& use, const StopSignal& stop) {
  if (fewer.directory.key_count > more.directory.key_count) std::swap(fewer, more);
  for (uint64_t key = 0; key < fewer.directory.key_count && !use.chains_in_default_graph; ++key) {
    stop.check();
    const auto match = more.directory.find(fewer.directory.keys[key]);
    if (!match) continue;
    use.chains_in_all_graphs = true;
    use.chains_in_default_graph = has_default_graph_row(fewer, key) && has_default_graph_row(more, *match);
  }
}

}  // namespace

void PropertySurvey::add(const ShardSides& sides, const SideStatistics& subjects, const StopSignal& stop) {
  for (const PropertyShare& share : std::span(subjects.properties).subspan(1)) {
    PropertyUse use{share.property, share.counts.triples, share.default_graph_triples != share.counts.triples};
    find_chains(sides.subjects.of_property(use.property), sides.objects.of_property(use.property), use, stop);
    merge(use);
  }
}

void PropertySurvey::merge(const PropertyUse& use) {
  PropertyUse& sum = uses_[use.property];
  sum.property = use.property;
  sum.triples += use.triples;
  sum.in_named_graphs |= use.in_named_graphs;
  sum.chains_in_default_graph |= use.chains_in_default_graph;
  sum.chains_in_all_graphs |= use.chains_in_all_graphs;
}

std::vector<PropertyUse> PropertySurvey::take() {
  std::vector<PropertyUse> uses;
  uses.reserve(uses_.size());
  for (const auto& [property, use] : uses_) uses.push_back(use);
  uses_.clear();
  return uses;
}

std::vector<PropertyUse> PropertySurvey::exchange(const AllGather& all_gather) {
  for (const std::string& message : all_gather(to_bytes(take()))) {
    for (const PropertyUse& use : from_bytes<std::vector<PropertyUse>>(message)) merge(use);
  }
  return take();
}

std::vector<uint64_t> most_frequent(std::vector<PropertyUse> properties, size_t limit) {
  std::ranges::sort(properties, {}, [](const PropertyUse& use) { return std::pair(~use.triples, use.property); });
  std::vector<uint64_t> ids(std::min(limit, properties.size()));
  for (size_t index = 0; index < ids.size(); ++index) ids[index] = properties[index].property;
  return ids;
}

}  // namespace asterism::storage
