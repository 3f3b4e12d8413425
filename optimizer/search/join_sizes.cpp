#include "optimizer/search/join_sizes.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace asterism {
namespace {

/// A few sources often have most of a closure's pairs, and a sample misses them. Rows that seem to hold most of the
/// sources are likely to hold those too, and so get their share of the pairs, whose number is known.
double fewest_pairs(const Relation& relation, const Sampler::Joined& joined, double rows) {
  if (joined.own_sources == 0) return 0;
  const ClosureEstimate& closure = std::get<ClosureRelation>(relation.form).estimate;
  const double held = rows * joined.own_sources / std::max(1.0, closure.walk(joined.direction).sources);
  return held >= 0.5 ? closure.pairs * std::min(1.0, held) : 0;
}

}  // namespace

JoinSizes::Size& JoinSizes::size(RelationSet set) {
  if (sizes_[set].rows < 0)
    sizes_[set] = std::has_single_bit(set) ? size_of_one(std::countr_zero(set)) : size_of_many(set);
  return sizes_[set];
}

std::shared_ptr<const Sample> JoinSizes::sample(RelationSet set) {
  if (sampler_ == nullptr) return nullptr;
  Size& known = size(set);
  if (std::exchange(known.sample_is_pending, false)) {
    auto drawn = sampler_->join({}, graph_.relations()[std::countr_zero(set)]);
    if (drawn) known.sample = std::make_shared<const Sample>(std::move(drawn->sample));
  }
  return known.sample;
}

JoinSizes::Size JoinSizes::size_of_one(size_t relation) const {
  const Relation& only = graph_.relations()[relation];
  const auto* planned = std::get_if<PlannedRelation>(&only.form);
  return {graph_.rows(RelationSet{1} << relation), planned != nullptr ? planned->plan->sample : nullptr,
          sampler_->can_join({}, only)};
}

double JoinSizes::factor(RelationSet rest, size_t relation) const {
  return graph_.rows(rest | RelationSet{1} << relation) / graph_.rows(rest);
}

bool JoinSizes::can_sample(RelationSet rest, size_t relation) {
  const Size& known = size(rest);
  const Relation& next = graph_.relations()[relation];
  const VariableSet shared = graph_.variables(rest) & next.variables;
  const bool has_sample =
      known.sample && known.sample->rows != 0 && VariableSet(known.sample->variables).includes(shared);
  return (known.sample_is_pending || has_sample) && sampler_->can_join(shared, next);
}

/// How much to expect of an estimate from that smaller join. A sample is worth its rows, and less where few of them
/// match, or where each matches so many that a few heavy ones may be missed. A smaller join is the better start.
double JoinSizes::promise(RelationSet rest, size_t relation) {
  const Size& known = size(rest);
  if (!can_sample(rest, relation))
    return (known.sample || known.sample_is_pending ? 1e-12 : 1e-14) / std::log2(2 + known.rows);
  if (known.sample ? known.sample->complete : known.rows <= Sample::most_rows) return 1e9 / known.rows;
  const double growth = factor(rest, relation);
  const double rows = known.sample ? known.sample->worth : Sample::most_rows;
  return rows * (growth < 1 ? std::max(growth, 1e-6) : 1 / std::sqrt(std::sqrt(growth))) / std::log2(2 + known.rows);
}

JoinSizes::Size JoinSizes::grown(RelationSet rest, size_t relation) {
  const std::shared_ptr<const Sample> start = sample(rest);
  auto joined = can_sample(rest, relation) ? sampler_->join(*start, graph_.relations()[relation]) : std::nullopt;
  const auto bounded = [&](double growth) { return std::clamp(rows(rest) * growth, graph_.fewest_rows(), 1e30); };
  if (!joined) return {bounded(factor(rest, relation)), start};
  // With no match in the sample, all that is known is that matches are rare.
  const double rare = std::min(factor(rest, relation), 0.5 / static_cast<double>(start->rows));
  const double worth = joined->sample.worth;
  const double fanout =
      std::max(joined->fanout, fewest_pairs(graph_.relations()[relation], *joined, rows(rest)) / rows(rest));
  return {bounded(joined->fanout != 0 ? fanout : rare), std::make_shared<const Sample>(std::move(joined->sample)),
          false, worth};
}

std::optional<JoinSizes::Size> JoinSizes::closed_by(RelationSet set, Variable variable) {
  RelationSet rest = set;
  std::vector<const Relation*> triples;
  for (RelationSet left = set; left != 0; left &= left - 1) {
    const Relation& relation = graph_.relations()[std::countr_zero(left)];
    if (!relation.variables.has(variable)) continue;
    const bool is_edge = std::holds_alternative<TripleEstimate>(relation.form) && relation.variables.size() == 2;
    if (!is_edge || !sampler_->can_join(relation.variables - VariableSet{variable}, relation)) return std::nullopt;
    triples.push_back(&relation);
    rest &= ~(left & -left);
  }
  if (triples.size() < 2 || rest == 0 || !graph_.is_worth_a_plan(rest)) return std::nullopt;
  const VariableSet keys = graph_.variables(set & ~rest) - VariableSet{variable};
  if (!graph_.variables(rest).includes(keys)) return std::nullopt;
  const std::shared_ptr<const Sample> start = sample(rest);
  if (!start || start->rows == 0 || !VariableSet(start->variables).includes(keys)) return std::nullopt;
  Sampler::Joined joined = sampler_->intersect(*start, variable, triples);
  if (joined.fanout == 0) return std::nullopt;
  const double worth = joined.sample.worth;
  return Size{rows(rest) * joined.fanout, std::make_shared<const Sample>(std::move(joined.sample)), false, worth};
}

std::optional<JoinSizes::Size> JoinSizes::closed(RelationSet set) {
  for (const Variable variable : graph_.variables(set).list()) {
    if (std::optional<Size> size = closed_by(set, variable)) return size;
  }
  return std::nullopt;
}

JoinSizes::Size JoinSizes::size_of_many(RelationSet set) {
  constexpr double enough_worth = 20;
  if (graph_.rows(set) == 0) return {0};
  Size best = closed(set).value_or(Size{graph_.rows(set), nullptr, false, -1});
  if (best.worth >= enough_worth) return best;
  const auto without = [&](size_t relation) { return set & ~(RelationSet{1} << relation); };
  std::vector<std::pair<double, size_t>> ways;
  for (RelationSet left = set; left != 0; left &= left - 1) {
    const size_t relation = std::countr_zero(left);
    if (graph_.is_worth_a_plan(without(relation))) ways.emplace_back(promise(without(relation), relation), relation);
  }
  std::ranges::sort(ways, std::greater{});
  for (size_t i = 0; i < ways.size() && best.worth < enough_worth; ++i) {
    Size next = grown(without(ways[i].second), ways[i].second);
    if (next.worth > best.worth) best = std::move(next);
  }
  return best;
}

}  // namespace asterism
