#include "optimizer/search/sampler.h"

#include <algorithm>
#include <cmath>

#include "optimizer/estimates/edge_readers.h"
#include "optimizer/facts/id_search.h"

namespace asterism {
namespace {

/// A few milliseconds' worth.
constexpr uint64_t sampled_rows_per_query = 10000;
/// The statistics misjudge a cycle by orders of magnitude, and its many subsets all need a sample.
constexpr uint64_t further_rows_for_cycles = 20000;

std::pair<const Slot&, const Slot&> ends_of(const Relation& relation) {
  if (const auto* triple = std::get_if<TripleEstimate>(&relation.form)) {
    return {triple->pattern->subject, triple->pattern->object};
  }
  const Closure& closure = *std::get<ClosureRelation>(relation.form).estimate.closure;
  return {closure.subject, closure.object};
}

std::unique_ptr<EdgeReader> reader_for(const Store& store, const Relation& relation) {
  if (const auto* triple = std::get_if<TripleEstimate>(&relation.form)) {
    return read_property(store, std::get<Constant>(triple->pattern->predicate).id);
  }
  const Closure& closure = *std::get<ClosureRelation>(relation.form).estimate.closure;
  return read_closure(store, *closure.index, closure.reflexive);
}

std::optional<uint64_t> sampled_value(const Sample& sample, size_t row, const Slot& slot) {
  if (const auto* constant = std::get_if<Constant>(&slot)) return static_cast<uint64_t>(constant->id);
  const auto found = std::ranges::find(sample.variables, std::get<Variable>(slot));
  if (found == sample.variables.end()) return std::nullopt;
  return sample.cells[row * sample.variables.size() + (found - sample.variables.begin())];
}

/// One position in each of `picks` equal stretches. Its place there varies, or it could fall in step with the data.
uint64_t picked_position(size_t pick, size_t picks, uint64_t total) {
  if (picks == total) return pick;
  const double place = std::fmod(static_cast<double>(pick + 1) * 0.6180339887498949, 1.0);
  const double stretch = static_cast<double>(total) / static_cast<double>(picks);
  return std::min(total - 1, static_cast<uint64_t>((static_cast<double>(pick) + place) * stretch));
}

/// See `Sampler::Joined::own_sources`. A row starts a walk if it has more matches than the path of length zero.
double share_with_own_source(const std::vector<KnownEnds>& ends, const std::vector<uint64_t>& matches_before,
                             const Closure& closure) {
  std::vector<uint64_t> sources;
  for (size_t row = 0; row < ends.size(); ++row) {
    const auto [subject, object] = ends[row];
    if (subject && object) return 0;
    if (matches_before[row + 1] - matches_before[row] > (closure.reflexive ? 1 : 0))
      sources.push_back(subject.value_or(object.value_or(0)));
  }
  std::ranges::sort(sources);
  if (std::ranges::adjacent_find(sources) != sources.end()) return 0;
  return static_cast<double>(sources.size()) / static_cast<double>(ends.size());
}

/// One pattern of an intersection, for one row of a sample.
struct SampledArm {
  EdgeReader* reader = nullptr;
  KnownEnds ends;  ///< Exactly one is known.
  uint64_t count = 0;

  uint64_t value_at(uint64_t position) const {
    const Edge edge = reader->at(ends, position);
    return ends.subject ? edge.to : edge.from;
  }
  bool has(uint64_t value) const {
    return reader->count({ends.subject.value_or(value), ends.object.value_or(value)}).value_or(0) != 0;
  }
};

/// A row of a sample with one more value. It stands for the rows up to `rows_so_far`.
struct WeightedMatch {
  size_t row = 0;
  uint64_t value = 0;
  double rows_so_far = 0;
};

/// Tries a few values of the shortest arm against the others, and returns whether those were all its values.
bool add_common_values(std::vector<SampledArm> arms, size_t row, std::vector<WeightedMatch>& matches) {
  constexpr uint64_t most_tries = 6;
  std::ranges::sort(arms, {}, &SampledArm::count);
  const uint64_t count = arms.front().count;
  const uint64_t tries = std::min(count, most_tries);
  for (size_t pick = 0; pick < tries; ++pick) {
    const uint64_t value = arms.front().value_at(picked_position(pick, tries, count));
    if (!std::all_of(arms.begin() + 1, arms.end(), [&](const SampledArm& arm) { return arm.has(value); })) continue;
    const double before = matches.empty() ? 0 : matches.back().rows_so_far;
    matches.push_back({row, value, before + static_cast<double>(count) / static_cast<double>(tries)});
  }
  return tries == count;
}

}  // namespace

Sampler::Sampler(const Store& store) : store_(store), rows_left_(has_all_shards(store) ? sampled_rows_per_query : 0) {}

bool Sampler::can_join(const VariableSet& bound, const Relation& relation) const {
  if (rows_left_ == 0 || relation.rows == 0 || std::holds_alternative<PlannedRelation>(relation.form)) return false;
  const auto [subject, object] = ends_of(relation);
  const auto is_free = [&](const Slot& slot) { return variable_of(slot) != nullptr && !bound.has(*variable_of(slot)); };
  const bool both_free = is_free(subject) && is_free(object);
  if (const auto* triple = std::get_if<TripleEstimate>(&relation.form)) {
    const bool reads_most_graphs = !triple->pattern->graph.variable && triple->rows * 2 > triple->with_constants[7];
    return variable_of(triple->pattern->predicate) == nullptr && reads_most_graphs &&
           !(both_free && relation.variables.size() == 1);
  }
  return std::get<ClosureRelation>(relation.form).estimate.closure->index && !both_free;
}

std::optional<Sampler::Joined> Sampler::join(const Sample& sample, const Relation& relation) {
  const std::unique_ptr<EdgeReader> reader = reader_for(store_, relation);
  const auto [subject, object] = ends_of(relation);
  std::vector<KnownEnds> ends;
  std::vector<uint64_t> matches_before{0};
  double squares = 0;
  for (size_t row = 0; row < sample.rows; ++row) {
    ends.push_back({sampled_value(sample, row, subject), sampled_value(sample, row, object)});
    const std::optional<uint64_t> count = reader->count(ends.back());
    if (!count) return std::nullopt;
    matches_before.push_back(matches_before.back() + *count);
    squares += static_cast<double>(*count) * static_cast<double>(*count);
  }
  const uint64_t total = matches_before.back();
  Sample joined{sample.variables,
                std::min<uint64_t>(total, Sample::most_rows),
                {},
                sample.complete && total <= Sample::most_rows};
  const double fanout = static_cast<double>(total) / static_cast<double>(sample.rows);
  // Kish's effective sample size. A complete sample misses no heavy row, however uneven the matches are.
  if (!sample.complete) joined.worth = total == 0 ? 0 : sample.worth * fanout * static_cast<double>(total) / squares;
  if (!ends.front().subject) joined.variables.push_back(std::get<Variable>(subject));
  if (!ends.front().object) joined.variables.push_back(std::get<Variable>(object));
  for (size_t pick = 0; pick < joined.rows; ++pick) {
    const uint64_t position = picked_position(pick, joined.rows, total);
    const size_t row = std::ranges::upper_bound(matches_before, position) - matches_before.begin() - 1;
    const uint64_t* const cells = sample.cells.data() + row * sample.variables.size();
    joined.cells.insert(joined.cells.end(), cells, cells + sample.variables.size());
    if (ends[row].subject && ends[row].object) continue;
    const Edge edge = reader->at(ends[row], position - matches_before[row]);
    if (!ends[row].subject) joined.cells.push_back(edge.from);
    if (!ends[row].object) joined.cells.push_back(edge.to);
  }
  rows_left_ -= std::min<uint64_t>(rows_left_, std::max(sample.rows, joined.rows));
  const auto* closure = std::get_if<ClosureRelation>(&relation.form);
  if (closure == nullptr || sample.complete) return Joined{std::move(joined), fanout};
  return Joined{std::move(joined), fanout, ends.front().subject ? Direction::forward : Direction::backward,
                share_with_own_source(ends, matches_before, *closure->estimate.closure)};
}

Sampler::Joined Sampler::intersect(const Sample& sample, Variable variable,
                                   const std::vector<const Relation*>& triples) {
  std::vector<std::unique_ptr<EdgeReader>> readers;
  readers.reserve(triples.size());
  for (const Relation* triple : triples) readers.push_back(reader_for(store_, *triple));
  std::vector<WeightedMatch> matches;
  bool has_all = sample.complete;
  for (size_t row = 0; row < sample.rows; ++row) {
    std::vector<SampledArm> arms;
    for (size_t i = 0; i < triples.size(); ++i) {
      const auto [subject, object] = ends_of(*triples[i]);
      const KnownEnds ends{sampled_value(sample, row, subject), sampled_value(sample, row, object)};
      arms.push_back({readers[i].get(), ends, readers[i]->count(ends).value_or(0)});
    }
    has_all &= add_common_values(std::move(arms), row, matches);
  }
  if (!std::exchange(has_met_cycle_, true)) rows_left_ += further_rows_for_cycles;
  rows_left_ -= std::min<uint64_t>(rows_left_, sample.rows);

  const double total = matches.empty() ? 0 : matches.back().rows_so_far;
  Sample joined{sample.variables,
                std::min(matches.size(), Sample::most_rows),
                {},
                has_all && matches.size() <= Sample::most_rows};
  joined.variables.push_back(variable);
  joined.worth = joined.complete ? sample.worth : std::min(sample.worth, static_cast<double>(matches.size()));
  for (size_t pick = 0; pick < joined.rows; ++pick) {
    const double position = (static_cast<double>(pick) + 0.5) * total / static_cast<double>(joined.rows);
    const WeightedMatch& match = *std::ranges::lower_bound(matches, position, {}, &WeightedMatch::rows_so_far);
    const uint64_t* const cells = sample.cells.data() + match.row * sample.variables.size();
    joined.cells.insert(joined.cells.end(), cells, cells + sample.variables.size());
    joined.cells.push_back(match.value);
  }
  return {std::move(joined), total / static_cast<double>(sample.rows)};
}

Sample sample_of(const ConstantRows& rows) {
  Sample sample{rows.columns, std::min<uint64_t>(rows.count, Sample::most_rows), {}, rows.count <= Sample::most_rows};
  for (size_t pick = 0; pick < sample.rows; ++pick) {
    const size_t first = picked_position(pick, sample.rows, rows.count) * rows.columns.size();
    for (size_t i = first; i < first + rows.columns.size(); ++i) {
      sample.cells.push_back(static_cast<uint64_t>(rows.cells[i] ? rows.cells[i]->id : TermId::none));
    }
  }
  return sample;
}

}  // namespace asterism
