#include "index/store/mapped_statistics.h"

#include <algorithm>
#include <utility>

namespace asterism::storage {
namespace {

double frequent_or(std::span<const FrequentKey> keys, uint64_t first, TermId second, double otherwise) {
  const std::pair wanted(first, static_cast<uint64_t>(second));
  const auto pair_of = [](const FrequentKey& key) { return std::pair(key.first, key.second); };
  const auto found = std::ranges::lower_bound(keys, wanted, {}, pair_of);
  return found != keys.end() && pair_of(*found) == wanted ? static_cast<double>(found->triples) : otherwise;
}

}  // namespace

MappedStatistics::MappedStatistics(const File& file, const StatisticsLayout& layout)
    : file_(file, layout.file),
      nodes_(layout.nodes),
      properties_(file_.array<PropertyRecord>(layout.properties)),
      frequent_keys_{file_.array<FrequentKey>(layout.frequent_subjects),
                     file_.array<FrequentKey>(layout.frequent_objects)},
      frequent_pairs_(file_.array<FrequentKey>(layout.frequent_pairs)),
      other_pairs_mean_(layout.other_pairs_mean),
      joined_(file_.array<TermId>(layout.joined_properties)),
      join_sizes_(file_.array<double>(layout.join_sizes)),
      figures_(file_.array<ReachFigures>(layout.reach_figures)),
      sole_graphs_(file_.array<uint64_t>(layout.sole_graphs)),
      paths_(layout.paths) {
  file_.require(sole_graphs_.empty() || sole_graphs_.size() == properties_.size());
  file_.require(!properties_.empty() && join_sizes_.size() == 4 * joined_.size() * joined_.size());
}

const PropertyRecord* MappedStatistics::find_record(TermId property) const {
  const auto id = static_cast<uint64_t>(property);
  const auto found = std::ranges::lower_bound(properties_, id, {}, &PropertyRecord::property);
  return found != properties_.end() && found->property == id ? &*found : nullptr;
}

TripleCounts MappedStatistics::counts(TermId property) const {
  const PropertyRecord* record = find_record(property);
  return record != nullptr && property != TermId::none ? record->counts : TripleCounts{};
}

std::optional<TermId> MappedStatistics::sole_graph(TermId property) const {
  const PropertyRecord* record = find_record(property);
  if (record == nullptr || property == TermId::none) return std::nullopt;
  if (record->counts.default_graph_triples == record->counts.triples) return TermId::none;
  const uint64_t graph = sole_graphs_.empty() ? several_graphs : sole_graphs_[record - properties_.data()];
  return graph != several_graphs ? std::optional(TermId{graph}) : std::nullopt;
}

double MappedStatistics::key_triples(const PropertyRecord& record, End end, TermId key) const {
  const auto side = static_cast<size_t>(end);
  return frequent_or(frequent_keys_[side], record.property, key, record.other_keys_mean[side]);
}

double MappedStatistics::cardinality(TermId subject, TermId property, TermId object) const {
  const PropertyRecord* record = find_record(property);
  if (record == nullptr || record->counts.triples == 0) return 0;
  const auto triples = static_cast<double>(record->counts.triples);
  if (object == TermId::none) return subject == TermId::none ? triples : key_triples(*record, End::subject, subject);
  if (subject == TermId::none) return key_triples(*record, End::object, object);
  const double pair = frequent_or(frequent_pairs_, static_cast<uint64_t>(subject), object, other_pairs_mean_);
  if (property == TermId::none) return pair;
  return std::min({1.0, pair, key_triples(*record, End::subject, subject), key_triples(*record, End::object, object)});
}

std::optional<double> MappedStatistics::join_size(TermId left, End left_end, TermId right, End right_end) const {
  const size_t row = std::ranges::find(joined_, left) - joined_.begin();
  const size_t column = std::ranges::find(joined_, right) - joined_.begin();
  if (row == joined_.size() || column == joined_.size()) return std::nullopt;
  return join_sizes_[join_line(row, left_end) * 2 * joined_.size() + join_line(column, right_end)];
}

std::optional<ReachFigures> MappedStatistics::reachability(TermId property, IndexedGraph graph) const {
  if (const uint64_t path = static_cast<uint64_t>(property) - first_stored_path; path < paths_.size())
    return graph == IndexedGraph::default_graph ? paths_[path].default_graph : paths_[path].all_graphs;
  const PropertyRecord* record = find_record(property);
  const uint64_t place = record != nullptr ? record->figures[static_cast<size_t>(graph)] : 0;
  if (place == 0) return std::nullopt;
  file_.require(place <= figures_.size());
  return figures_[place - 1];
}

}  // namespace asterism::storage
