#pragma once

#include <memory>
#include <optional>
#include <variant>
#include <vector>

#include "optimizer/estimates/sample.h"
#include "optimizer/plan/operators.h"

// The physical plan. A node's first input streams through it; the others are built or run on the side.
namespace asterism {

/// Where a relation's rows are.
struct Sharding {
  enum class Kind : uint8_t { partitioned, replicated, first_shard };
  Kind kind = Kind::partitioned;
  VariableSet by;     ///< Each row is on the shard that owns its values of these.
  double spread = 1;  ///< The rows over those of the shard that has most.

  /// Objects of triples of `linking` whose subjects the row's shard owns. They are members of its compound graph.
  VariableSet linked;
  TermId linking{};
  VariableSet together;  ///< Rows that agree on one of these are on one shard, though not on its owner.

  /// The variables whose values the shard's index of the property knows, if any index does.
  VariableSet at_hand_for(TermId property) const { return property == linking ? by | linked : by; }
  bool keeps_together(const VariableSet& keys) const {
    return kind == Kind::first_shard || by.meets(keys) || together.meets(keys);
  }
  void keep_only(const VariableSet& variables) {
    by = by & variables;
    linked = linked & variables;
    together = together & variables;
  }
  void forget(const VariableSet& variables) { keep_only((by | linked | together) - variables); }
  /// Whether all that the other says of where rows are, this one says too.
  bool implies(const Sharding& other) const {
    return kind == other.kind && by.includes(other.by) && (by | together).includes(other.together) &&
           at_hand_for(other.linking).includes(other.linked);
  }
  bool operator==(const Sharding&) const = default;
};

/// What is known and what is estimated about a node's rows.
struct Properties {
  VariableSet variables;
  VariableSet certain;   ///< Never unbound.
  VariableSet computed;  ///< May hold something else than a stored id.
  Sharding sharding;
  std::optional<Variable> order;  ///< Ascends within each morsel. Only costs depend on it.
  bool sorted = false;            ///< The rows are in the order of an ORDER BY, which must be kept.
  bool correlated = false;        ///< They stream from an Outer, so nothing may break the loop.
  double rows = 0;
  double weight = 1;                     ///< How many of them pass as one, where only their number matters.
  double cost = 0;                       ///< Nanoseconds of one thread on the busiest shard, inputs included.
  double source_rows = 0;                ///< Of the pipeline's source, which threads divide among themselves.
  uint32_t depth = 0;                    ///< The loops in the pipeline so far.
  std::shared_ptr<const Sample> sample;  ///< Of these rows, or of those that they came from.
};

struct Plan;
using PlanRef = std::shared_ptr<const Plan>;

struct Plan : Properties {
  op::Operator op;
  std::vector<PlanRef> inputs;
};

/// The positions in the order in which the permutation sorts them.
std::array<Position, 4> positions_of(Permutation permutation);
inline bool is_property_major(Permutation permutation) {
  return permutation == Permutation::pso || permutation == Permutation::pos;
}

/// The position by which the permutation's runs are keyed.
inline Position key_position(Permutation permutation) {
  return positions_of(permutation)[is_property_major(permutation) ? 1 : 0];
}

/// Null for a constant, and for a graph that is no variable.
const Variable* variable_at(const TriplePattern& pattern, Position position);
}  // namespace asterism
