#include "optimizer/plan/entry.h"

#include "optimizer/plan/cost.h"

namespace asterism {

bool serves(const TriplePattern& pattern, Permutation permutation, const VariableSet& bound) {
  const Variable* predicate = variable_of(pattern.predicate);
  if (is_property_major(permutation)) return predicate == nullptr || bound.has(*predicate);
  if (permutation != Permutation::gspo) return predicate != nullptr;
  const auto& graphs = pattern.graph.scope.graphs;
  return pattern.graph.scope.separately || (graphs && graphs->size() == 1 && graphs->front() != TermId::none);
}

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

}  // namespace asterism
