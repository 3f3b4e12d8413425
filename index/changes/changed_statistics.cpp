#include "index/changes/changed_statistics.h"

#include <algorithm>

namespace asterism::storage {

uint64_t ChangedStatistics::property_count() const {
  const auto is_new = [&](TermId property) { return built().counts(property).triples == 0; };
  return built().property_count() + std::ranges::count_if(top_.changed_properties(), is_new);
}

uint64_t ChangedStatistics::node_count() const {
  return built().node_count() + top_.summary_of(TermId::none).added_subjects;
}

TripleCounts ChangedStatistics::changed(TripleCounts counts, TermId property) const {
  const PropertySummary summary = top_.summary_of(property);
  if (summary.changes.version == 0) return counts;
  const auto before = static_cast<double>(counts.triples);
  counts.triples += summary.triples;
  counts.default_graph_triples += summary.default_graph_triples;
  counts.cut += summary.cut;
  // An added end is taken to be new as often as the stored ones were distinct.
  const auto distinct = [&](uint64_t stored, uint64_t added) {
    const double new_share = before > static_cast<double>(summary.added) ? static_cast<double>(stored) / before : 1;
    return std::min(counts.triples, stored + static_cast<uint64_t>(static_cast<double>(added) * new_share));
  };
  counts.subjects = distinct(counts.subjects, summary.added_subjects);
  counts.objects = distinct(counts.objects, summary.added_objects);
  const uint64_t added_share = (summary.added + base_.shard_count() - 1) / base_.shard_count();
  counts.largest_subject_share = std::min(counts.triples, counts.largest_subject_share + added_share);
  counts.largest_object_share = std::min(counts.triples, counts.largest_object_share + added_share);
  return counts;
}

std::optional<TermId> ChangedStatistics::sole_graph(TermId property) const {
  if (property == TermId::none) return std::nullopt;
  const PropertySummary summary = top_.summary_of(property);
  if (summary.added == 0) return built().sole_graph(property);
  const bool agree = built().counts(property).triples == 0 || built().sole_graph(property) == summary.sole_graph;
  return agree ? summary.sole_graph : std::nullopt;
}

double ChangedStatistics::growth_of(TermId property) const {
  const uint64_t before = (property == TermId::none ? built().totals() : built().counts(property)).triples;
  return before == 0 ? 0 : 1 + static_cast<double>(top_.summary_of(property).triples) / static_cast<double>(before);
}

double ChangedStatistics::cardinality(TermId subject, TermId property, TermId object) const {
  const TripleCounts now = property == TermId::none ? totals() : counts(property);
  const auto triples = static_cast<double>(now.triples);
  if (subject == TermId::none && object == TermId::none) return triples;
  const double growth = growth_of(property);
  if (growth != 0 && growth < 2) return built().cardinality(subject, property, object);
  // Most of the triples are new, so what the load has found says little.
  const auto keys = [](TermId key, uint64_t distinct) {
    return key == TermId::none ? 1 : std::max(1.0, static_cast<double>(distinct));
  };
  return triples / keys(subject, now.subjects) / keys(object, now.objects);
}

std::optional<double> ChangedStatistics::join_size(TermId left, End left_end, TermId right, End right_end) const {
  const double growth = std::max(growth_of(left), growth_of(right));
  const std::optional<double> size = built().join_size(left, left_end, right, right_end);
  return size && growth < 2 ? std::optional(*size * growth) : std::nullopt;
}

}  // namespace asterism::storage
