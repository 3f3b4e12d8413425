#pragma once

#include <memory>
#include <optional>
#include <variant>
#include <vector>

#include "optimizer/estimates/sample.h"
#include "optimizer/logical/logical.h"

// The physical plan. A node's first input streams through it; the others are built or run on the side.
namespace asterism {

enum class JoinKind : uint8_t {
  inner,
  left,  ///< Keeps a row without a match.
  mark,  ///< Keeps each row once, and binds a variable exactly if it has a match.
};

enum class ReachStrategy : uint8_t {
  expand,  ///< Enumerates what each source reaches.
  test,    ///< Keeps the rows whose source reaches their target.
  match,   ///< Pairs each source with the rows of the second input whose targets it reaches.
};

enum class Destination : uint8_t {
  same_shard,  ///< Only hands the rows to other threads.
  owner,       ///< The shard that owns a variable's value.
  every_shard,
  first_shard,
};

namespace op {

/// Constant rows, on the first shard or each on the shard that owns its first column.
struct Table {
  Box<ConstantRows> rows;
  bool by_owner = false;
};
/// Inside the side input of Apply or Fork, the row that it runs for.
struct Outer {};
/// DIS.
struct Scan {
  Box<TriplePattern> pattern;
  Permutation permutation{};
};
/// DIS of the distinct leading ids of one property's PSO or POS.
struct KeyScan {
  Variable variable{};
  Constant property;
  Permutation permutation{};
};
/// DIS of the vertices at which a walk can start, in the order of their components, in a store of one shard. A DRJ
/// from them reads its labels one after the other, and looks nothing up.
struct VertexScan {
  Variable variable{};
  Box<Closure> closure;
  Direction direction{};
};
/// DIS of all subjects and objects.
struct NodeScan {
  Variable variable{};
  IndexedGraph graph{};
};
/// DMJ of its input with a permutation. It seeks, and if the input is sorted it gallops on from its last place.
struct MergeJoin {
  Box<TriplePattern> pattern;
  Permutation permutation{};
  bool gallops = false;
};
/// DHJ. The second input is the table. Rows match if they are identical on the keys, even where those are unbound,
/// compatible on the other variables that both have, and pass the condition.
struct HashJoin {
  JoinKind kind{};
  VariableSet keys;
  /// Where there are no keys, a variable that may be unbound and yet places the rows in the table.
  std::optional<Variable> loose_key;
  bool direct = false;  ///< The only key is a stored id and addresses the table unhashed.
  std::optional<Expr> condition;
  Variable mark{};
};
/// DRJ. It walks the closure from `source`, which is the subject if the direction is forward.
struct Reach {
  Box<Closure> closure;
  ReachStrategy strategy{};
  Direction direction{};
  Variable source{};
  Slot target;
  bool ships = false;  ///< Whether a stored index needs its round of messages.
};
/// Runs the second input for each row of the first, in the same loop.
struct Apply {
  JoinKind kind{};
  Variable mark{};
};
/// Runs each further input for each row of the first, in the same loop.
struct Fork {};
struct Union {};
struct Filter {
  Expr condition;
};
struct Extend {
  Variable variable{};
  Expr expression;
};
/// Keeps only the variables of this node.
struct Project {};
struct Exchange {
  Destination destination{};
  Variable variable{};
};
/// Keeps its rows for several readers.
struct Share {};
struct Distinct {};
/// Aggregates on each thread, and merges the partial groups at the destination.
struct Aggregate {
  std::vector<Variable> keys;
  std::vector<AggregateCall> aggregates;
  Exchange merge_at;
};
struct Sort {
  std::vector<SortKey> keys;
  std::optional<uint64_t> limit;
};
struct Slice {
  uint64_t offset = 0;
  std::optional<uint64_t> limit;
};

using Operator = std::variant<Table, Outer, Scan, KeyScan, VertexScan, NodeScan, MergeJoin, HashJoin, Reach, Apply,
                              Fork, Union, Filter, Extend, Project, Exchange, Share, Distinct, Aggregate, Sort, Slice>;

}  // namespace op

/// Where a relation's rows are.
struct Sharding {
  enum class Kind : uint8_t { partitioned, replicated, first_shard };
  Kind kind = Kind::partitioned;
  VariableSet by;     ///< Each row is on the shard that owns its values of these.
  double spread = 1;  ///< The rows over those of the shard that has most.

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
}  // namespace asterism
