#include "optimizer/plan/cost.h"
#include "optimizer/plan/plan_builder.h"

// The nodes that read a permutation.
namespace asterism {
namespace {

const Variable* variable_at(const TriplePattern& pattern, Position position) {
  if (position == Position::graph) return pattern.graph.variable ? &*pattern.graph.variable : nullptr;
  return variable_of(slot_at(pattern, position));
}

Position sharded_position(Permutation permutation) {
  const bool by_object =
      permutation == Permutation::osp || permutation == Permutation::ops || permutation == Permutation::pos;
  return by_object ? Position::object : Position::subject;
}

/// Whether the permutation holds the pattern's triples, and can be entered with these variables bound.
bool serves(const TriplePattern& pattern, Permutation permutation, const VariableSet& bound) {
  const Variable* predicate = variable_of(pattern.predicate);
  if (is_property_major(permutation)) return predicate == nullptr || bound.has(*predicate);
  if (permutation != Permutation::gspo) return predicate != nullptr;
  const auto& graphs = pattern.graph.scope.graphs;
  return pattern.graph.scope.separately || (graphs && graphs->size() == 1 && graphs->front() != TermId::none);
}

/// What one entry into a permutation does: it narrows by the leading positions that are known, and walks the rest.
struct Entry {
  double seek_cost = 0;
  double visited = 0;
  bool gallops = false;
  bool filters = false;           ///< Whether the walk has to test a known position.
  std::optional<Variable> order;  ///< Of the walk.
};

Entry enter(const TripleEstimate& triple, Permutation permutation, const Properties& input) {
  const TriplePattern& pattern = *triple.pattern;
  const std::array<Position, 4> positions = positions_of(permutation);
  const size_t key_level = is_property_major(permutation) ? 1 : 0;
  Entry entry{.visited = triple.with_constants[0]};
  unsigned constants = 0;
  double divisor = 1;
  for (size_t level = 0; level < 4; ++level) {
    const Position position = positions[level];
    const Variable* variable = variable_at(pattern, position);
    if (variable != nullptr && !input.certain.has(*variable)) entry.order = *variable;
    if (entry.order || (position == Position::graph && level != 0)) break;
    const bool in_order = variable != nullptr && input.order == *variable;
    if (variable == nullptr && divisor == 1) {
      // Constants before the first variable are looked up once.
    } else if (level <= key_level) {
      entry.seek_cost += cost::lookup(entry.visited, in_order);
    } else if (in_order && divisor == 1) {
      entry.gallops = true;
      entry.seek_cost += cost::binary_search(entry.visited / std::max(1.0, input.source_rows));
    } else {
      entry.seek_cost += cost::binary_search(entry.visited) + (divisor == 1 ? cost::random_read(entry.visited) : 0);
    }
    if (variable != nullptr || position == Position::graph) {
      divisor *= triple.distinct[static_cast<size_t>(position)] + 1e-9;
    } else {
      constants |= 1U << static_cast<unsigned>(position);
    }
    // A constant that is not yet applied does not narrow the values that the variables range over.
    const double keys = position == Position::subject ? triple.counts.subjects : triple.counts.objects;
    const bool whole_property = level == key_level && variable != nullptr && position != Position::graph;
    entry.visited = triple.with_constants[constants] / (whole_property ? std::max(divisor, keys) : divisor);
  }
  bool walks = false;
  for (const Position position : positions) {
    const Variable* variable = variable_at(pattern, position);
    const bool is_free = variable != nullptr && !input.certain.has(*variable);
    entry.filters |= walks && !is_free && position != Position::graph;
    walks |= is_free;
  }
  return entry;
}

}  // namespace

Sharding PlanBuilder::sharding_of(const TripleEstimate& triple, Permutation permutation) const {
  const TriplePattern& pattern = *triple.pattern;
  const Position position = sharded_position(permutation);
  Sharding sharding;
  const Variable* key = variable_at(pattern, position);
  if (key == nullptr) return sharding;
  sharding.by.add(*key);
  const TripleCounts& counts = triple.counts;
  const uint64_t most = position == Position::subject ? counts.largest_subject_share : counts.largest_object_share;
  if (most == 0) return sharding;
  sharding.spread = static_cast<double>(counts.triples) / static_cast<double>(most);
  const Variable* other = variable_at(pattern, position == Position::subject ? Position::object : Position::subject);
  const auto* property = std::get_if<Constant>(&pattern.predicate);
  const fact::NoCutTriple uncut{property != nullptr ? property->id : TermId::none};
  if (other != nullptr && facts_.prove(uncut)) sharding.by.add(*other);
  return sharding;
}

Planned PlanBuilder::scan(const TripleEstimate& triple, Permutation permutation, const Need& need) const {
  if (!serves(*triple.pattern, permutation, {})) return NoPlan::does_not_apply;
  const Entry entry = enter(triple, permutation, {});
  auto plan = source_plan(op::Scan{triple.pattern, permutation}, triple.pattern->variables(), triple.rows,
                          distributed() ? sharding_of(triple, permutation) : Sharding{});
  const size_t free_positions = triple.pattern->variables().size();
  plan->cost +=
      entry.visited * cost::row * (free_positions > 1 || entry.visited > triple.rows ? 2 : 0) / plan->sharding.spread;
  if (entry.order && entry.visited == triple.rows && need.only_counts(plan->variables - VariableSet{*entry.order})) {
    const Position first = positions_of(permutation)[is_property_major(permutation) ? 1 : 0];
    if (variable_at(*triple.pattern, first) != nullptr)
      plan->weight = std::max(1.0, triple.rows / triple.distinct[static_cast<size_t>(first)]);
    plan->cost = cost::pipeline + (plan->cost - cost::pipeline) / plan->weight;
  }
  plan->order = entry.order;
  plan->source_rows = entry.visited;
  return plan;
}

PlanRef PlanBuilder::key_scan(Variable variable, const Constant& property, Permutation permutation) const {
  const TripleCounts counts = estimator_.store().statistics().counts(property.id);
  auto plan = source_plan(op::KeyScan{variable, property, permutation}, {variable},
                          permutation == Permutation::pso ? counts.subjects : counts.objects,
                          {.by = {variable}, .spread = shards_});
  plan->order = variable;
  return plan;
}

Planned PlanBuilder::vertex_scan(Variable variable, const ClosureEstimate& closure, Direction direction) const {
  if (distributed() || !closure.closure->index || closure.closure->reflexive) return NoPlan::does_not_apply;
  auto plan = source_plan(op::VertexScan{variable, closure.closure, direction}, {variable},
                          closure.walk(direction).sources, {});
  plan->cost += closure.vertices * cost::row;
  return plan;
}

PlanRef PlanBuilder::node_scan(Variable variable, IndexedGraph graph) const {
  const Store& store = estimator_.store();
  auto plan = source_plan(op::NodeScan{variable, graph}, {variable}, store.statistics().node_count(),
                          {.by = {variable}, .spread = shards_});
  plan->cost += static_cast<double>(store.dictionary().size()) * cost::row;
  plan->order = variable;
  return plan;
}

std::vector<Planned> PlanBuilder::merge_joins(const Planned& input, const TripleEstimate& triple,
                                              Permutation permutation, const Outcome& outcome) const {
  const TriplePattern& pattern = *triple.pattern;
  if (pattern.variables().meets(input->variables - input->certain)) return {};
  if (!serves(pattern, permutation, input->certain)) return {};
  if (!distributed()) return {merge_join(input, triple, permutation, outcome)};
  const Variable* key = variable_at(pattern, sharded_position(permutation));
  const bool bound = key != nullptr && input->certain.has(*key);
  return {merge_join(bound ? at_owner(input, *key) : at_every_shard(input), triple, permutation, outcome)};
}

Planned PlanBuilder::merge_join(const Planned& input, const TripleEstimate& triple, Permutation permutation,
                                const Outcome& outcome) const {
  if (!input) return input;
  const Entry entry = enter(triple, permutation, *input);
  auto plan = derive_plan(ready_to_loop(input), op::MergeJoin{triple.pattern, permutation, entry.gallops});
  const VariableSet variables = triple.pattern->variables();
  plan->variables |= variables;
  plan->certain |= variables;
  plan->computed = plan->computed - variables;
  const bool counted = outcome.need.only_counts(variables - input->variables);
  set_joined_rows(*plan, outcome.rows, counted);
  plan->sorted = false;
  ++plan->depth;
  if (distributed()) {
    const Sharding found = sharding_of(triple, permutation);
    if (input->sharding.kind == Sharding::Kind::replicated) plan->sharding = found;
    plan->sharding.by |= found.by;
  }
  if (input->rows <= 1) plan->order = entry.order ? entry.order : plan->order;
  const double visited =
      counted && !entry.filters ? 0 : std::max(outcome.rows, input->rows * entry.visited) / input->weight;
  plan->cost += cost::local_rows(*input) * entry.seek_cost + visited * cost::row / plan->sharding.spread;
  return plan;
}

}  // namespace asterism
