#include "optimizer/plan/cost.h"
#include "optimizer/plan/entry.h"
#include "optimizer/plan/plan_builder.h"

// The nodes that read a permutation.
namespace asterism {
namespace {

Position sharded_position(const TripleWay& way) {
  if (way.copy == Copy::with_subjects) return Position::subject;
  const Permutation permutation = way.permutation;
  const bool by_object =
      permutation == Permutation::osp || permutation == Permutation::ops || permutation == Permutation::pos;
  return by_object ? Position::object : Position::subject;
}

/// Whether the variable's values ascend within each run of the walk, so that ranges of them can be sought.
bool can_narrow(const TriplePattern& pattern, Permutation permutation, const Entry& entry, Variable variable) {
  if (pattern.repeats_a_variable()) return false;
  const Variable* key = variable_at(pattern, key_position(permutation));
  const bool walks_properties = is_property_major(permutation) && entry.order &&
                                variable_of(pattern.predicate) != nullptr &&
                                *entry.order == *variable_of(pattern.predicate);
  return walks_properties ? key != nullptr && *key == variable : entry.order == variable;
}

/// For each row that a walk would visit without the range.
double narrowed_walk_cost(const RangeEstimate& range) {
  return range.shares.candidates() * cost::row + range.shares.open * evaluation_cost(*range.seek.condition);
}

/// How many rows of a scan pass as one, where the rest of the query reads only its leading positions.
double scan_weight(const TripleEstimate& triple, Permutation permutation, const Need& need) {
  if (!need.counts_suffice) return 1;
  double passing = 1;
  double combinations = 1;
  for (const Position position : positions_of(permutation)) {
    const Variable* variable = variable_at(*triple.pattern, position);
    if (variable == nullptr) continue;
    // A key has few of the properties, however many there are.
    combinations = position == key_position(permutation)
                       ? std::min(combinations, 1.5) * triple.distinct[static_cast<size_t>(position)]
                   : position == Position::predicate && is_property_major(permutation)
                       ? triple.distinct[static_cast<size_t>(position)]
                       : triple.rows;
    if (need.variables.has(*variable)) passing = combinations;
  }

  return std::max(1.0, triple.rows / passing);
}

}  // namespace

std::vector<TripleWay> PlanBuilder::ways_to_read(const TriplePattern& pattern) const {
  using enum Permutation;
  std::vector<TripleWay> ways{{pso}, {pos}, {spo}, {sop}, {osp}, {ops}, {gspo}};
  const auto* property = std::get_if<Constant>(&pattern.predicate);
  if (!distributed() || property == nullptr) return ways;
  if (facts_.is_replicated(property->id)) ways.insert(ways.end(), {{pso, Copy::replicated}, {pos, Copy::replicated}});
  if (facts_.prove(fact::HasCopy{Copy::with_subjects, property->id})) ways.push_back({pos, Copy::with_subjects});
  return ways;
}

void PlanBuilder::note_neighbours(Sharding& sharding, const TriplePattern& pattern) const {
  const Variable* subject = variable_of(pattern.subject);
  const Variable* object = variable_of(pattern.object);
  if (subject == nullptr || object == nullptr || !sharding.by.meets({*subject, *object})) return;
  const auto* property = std::get_if<Constant>(&pattern.predicate);
  if (facts_.prove(fact::NoCutTriple{property != nullptr ? property->id : TermId::none})) {
    sharding.by |= {*subject, *object};
  } else if (property != nullptr && sharding.by.has(*subject) &&
             !estimator_.store().has_replicated_index(property->id) &&
             estimator_.store().statistics().reachability(property->id, IndexedGraph::all_graphs)) {
    if (std::exchange(sharding.linking, property->id) != property->id) sharding.linked = {};
    sharding.linked.add(*object);
  }
}

Sharding PlanBuilder::sharding_of(const TripleEstimate& triple, const TripleWay& way) const {
  if (way.copy == Copy::replicated) return divided(triple.rows);
  const TriplePattern& pattern = *triple.pattern;
  const Position position = sharded_position(way);
  Sharding sharding;
  const Variable* key = variable_at(pattern, position);
  if (key == nullptr) return sharding;
  sharding.by.add(*key);
  const TripleCounts& counts = triple.counts;
  const uint64_t most = position == Position::subject ? counts.largest_subject_share : counts.largest_object_share;
  if (most != 0) sharding.spread = static_cast<double>(counts.triples) / static_cast<double>(most);
  note_neighbours(sharding, pattern);
  return sharding;
}

Planned PlanBuilder::placed_for(const PlanRef& rows, const TriplePattern& pattern, const TripleWay& way) const {
  const Variable* key = variable_at(pattern, sharded_position(way));
  const bool knows_owner = key != nullptr && rows->certain.has(*key);
  if (way.copy != Copy::replicated) return knows_owner ? at_owner(rows, *key) : at_every_shard(rows);
  // The shard's own copy is as near, and smaller.
  return knows_owner && rows->sharding.by.has(*key) ? Planned(NoPlan::not_worth_trying) : rows;
}

Planned PlanBuilder::scan(const TripleEstimate& triple, const TripleWay& way, const Need& need) const {
  const TriplePattern& pattern = *triple.pattern;
  // A scan of all triples can also go through PSO or POS, one property after the other.
  const bool reads_all = variable_of(pattern.subject) != nullptr && variable_of(pattern.object) != nullptr &&
                         !pattern.repeats_a_variable();
  if (!serves(pattern, way.permutation, {}) && !(reads_all && is_property_major(way.permutation)))
    return NoPlan::does_not_apply;
  const Entry entry = enter(triple, way.permutation, {});
  if (way.range != nullptr && !can_narrow(pattern, way.permutation, entry, way.range->seek.variable))
    return NoPlan::does_not_apply;

  op::Scan scan{.pattern = triple.pattern, .permutation = way.permutation, .copy = way.copy};
  if (way.range != nullptr) scan.range = way.range->seek;
  auto plan = source_plan(scan, pattern.variables(), triple.rows * (way.range != nullptr ? way.range->selectivity : 1),
                          distributed() ? sharding_of(triple, way) : Sharding{});
  const bool is_dense = pattern.variables().size() <= 1 && entry.visited <= triple.rows;
  const double walking = way.range != nullptr ? 2 * narrowed_walk_cost(*way.range) : is_dense ? 0 : 2 * cost::row;
  plan->cost += entry.visited * walking / plan->sharding.spread;
  if (entry.visited == triple.rows) {
    plan->weight = std::min(scan_weight(triple, way.permutation, need), std::max(1.0, plan->rows));
    plan->cost = cost::pipeline + (plan->cost - cost::pipeline) / plan->weight;
  }
  plan->order = entry.order;
  plan->source_rows = entry.visited * (way.range != nullptr ? way.range->shares.candidates() : 1);
  return plan;
}

Planned PlanBuilder::merge_join(const PlanRef& rows, const TripleEstimate& triple, const TripleWay& way,
                                const Outcome& outcome) const {
  const TriplePattern& pattern = *triple.pattern;
  const Permutation permutation = way.permutation;
  if (!serves(pattern, permutation, rows->certain) || pattern.variables().meets(rows->variables - rows->certain))
    return NoPlan::does_not_apply;
  Planned input = placed_for(rows, pattern, way);
  if (!input) return input;

  const Entry entry = enter(triple, permutation, *input);
  op::MergeJoin join{.pattern = triple.pattern, .permutation = permutation, .gallops = entry.gallops, .copy = way.copy};
  if (way.range != nullptr) {
    if (!can_narrow(pattern, permutation, entry, way.range->seek.variable)) return NoPlan::does_not_apply;
    join.range = way.range->seek;
  }
  auto plan = derive_plan(ready_to_loop(input), std::move(join));
  const VariableSet variables = triple.pattern->variables();
  plan->variables |= variables;
  plan->certain |= variables;
  plan->computed = plan->computed - variables;
  const bool counted = outcome.need.only_counts(variables - input->variables);
  set_joined_rows(*plan, outcome.rows, counted);
  plan->sorted = false;
  ++plan->depth;
  if (input->sharding.kind == Sharding::Kind::replicated) plan->sharding = sharding_of(triple, way);
  if (distributed()) note_neighbours(plan->sharding, pattern);
  if (input->rows <= 1) plan->order = entry.order ? entry.order : plan->order;

  double seeking = entry.seek_cost;
  double walking = counted && !entry.filters ? 0 : std::max(outcome.rows, input->rows * entry.visited) * cost::row;
  if (way.range != nullptr) {
    seeking += 4 * cost::binary_search(entry.visited);
    walking =
        std::max(outcome.rows / way.range->selectivity, input->rows * entry.visited) * narrowed_walk_cost(*way.range);
  }
  plan->cost += cost::local_rows(*input) * seeking + walking / input->weight / plan->sharding.spread;
  return plan;
}

}  // namespace asterism
