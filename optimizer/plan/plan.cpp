#include "optimizer/plan/plan.h"

namespace asterism {

std::array<Position, 4> positions_of(Permutation permutation) {
  using enum Position;
  switch (permutation) {
    case Permutation::spo: return {subject, predicate, object, graph};
    case Permutation::sop: return {subject, object, predicate, graph};
    case Permutation::pso: return {predicate, subject, object, graph};
    case Permutation::osp: return {object, subject, predicate, graph};
    case Permutation::ops: return {object, predicate, subject, graph};
    case Permutation::pos: return {predicate, object, subject, graph};
    case Permutation::gspo: break;
  }
  return {graph, subject, predicate, object};
}

const Variable* variable_at(const TriplePattern& pattern, Position position) {
  if (position == Position::graph) return pattern.graph.variable ? &*pattern.graph.variable : nullptr;
  return variable_of(slot_at(pattern, position));
}

VariableSet probed_variables(const op::HashJoin& join) {
  VariableSet variables = join.keys;
  if (join.loose_key) variables.add(*join.loose_key);
  if (join.value_key) variables.add(join.value_key->of_probe);
  if (join.band && join.band->low) variables |= mentioned_variables(join.band->low->value);
  if (join.band && join.band->high) variables |= mentioned_variables(join.band->high->value);
  return variables;
}

}  // namespace asterism
