#pragma once

#include "optimizer/logical/logical.h"

// The operators of a physical plan.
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
/// A filter on one variable, by whose ranges of ids an access skips what cannot pass. What it gives has passed.
struct RangeSeek {
  Variable variable{};
  Box<Expr> condition;
};
/// DIS.
struct Scan {
  Box<TriplePattern> pattern;
  Permutation permutation{};
  std::optional<RangeSeek> range;
  uint64_t skipped = 0;     ///< An OFFSET, where each row of the permutation is a match.
  Copy copy = Copy::owned;  ///< The shards divide the rows of the replica among them.
};
/// DIS of the distinct subjects or objects of one property, or of all. Those of every graph come.
struct KeyScan {
  Variable variable{};
  std::optional<Constant> property;
  Permutation permutation{};
  std::optional<Variable> count;  ///< Gets the number of the key's rows.
  bool descending = false;
  std::optional<RangeSeek> range;
  Copy copy = Copy::owned;
};
/// DIS of the vertices at which a walk can start, in the order of their components, where the index is whole. A DRJ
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
  std::optional<RangeSeek> range;
  Copy copy = Copy::owned;
};
/// Binds the variable to each id that the runs of several patterns have in common. Their other ends are known.
struct Intersect {
  static constexpr int most_arms = 8;
  struct Arm {
    Box<TriplePattern> pattern;
    Permutation permutation{};
    Copy copy = Copy::owned;
  };
  Variable variable{};
  std::vector<Arm> arms;  ///< Those whose run changes most often come last.
};
/// Two variables of a join that a filter above it compares with `=`. Only rows whose values may be equal meet.
struct ValueKey {
  Variable of_probe{};
  Variable of_table{};
};
/// Limits that filters above a join set on one of its table's variables. The table is sorted by that variable, and a
/// probe meets little more than the rows between its limits.
struct Band {
  struct Limit {
    Expr value;                  ///< Of the probing row.
    std::optional<Expr> offset;  ///< A number that is added to it.
  };
  Variable key{};
  std::optional<Limit> low, high;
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
  std::optional<ValueKey> value_key;
  std::optional<Band> band;  ///< Never beside a value key.
};
/// DRJ. It walks the closure from `source`, which is the subject if the direction is forward.
struct Reach {
  Box<Closure> closure;
  ReachStrategy strategy{};
  Direction direction{};
  Variable source{};
  Slot target;
  bool ships = false;  ///< Whether an index needs its round of messages, or a search its rounds.
  bool in_replica = false;
  /// Without an index, whether each source is searched from on its own, in the loop. That is for a path of bounded
  /// length. Otherwise the sources are gathered and share one search.
  bool one_by_one = false;
  double searched_share = 0;  ///< Of the closure's edges, those that a shared search is estimated to explore.
  double vertices = 0;        ///< Of the graph that it searches, as estimated.
};
/// Searches for shortest paths in the loop, from the ends that each row has. A second input brings the edges.
struct Shortest {
  Box<logical::ShortestPaths> search;
  /// As the search's own, but with a spare variable for each that the rows may bind already.
  std::vector<logical::ShortestPaths::Output> outputs;
  bool has_subject = false;
  bool has_object = false;
  bool in_replica = false;
  std::optional<logical::EdgeColumns> edges;  ///< Of the second input.
};
/// Joins its rows, all on the first shard, with those of another endpoint.
struct Service {
  Box<logical::Service> call;
};
/// Runs the second input for each row of the first, in the same loop.
struct Apply {
  JoinKind kind{};
  Variable mark{};
};
/// Runs each further input for each row of the first, in the same loop.
struct Fork {};
/// For each row of the first input, counts the rows of the second by the key, which is a stored id. It then runs the
/// third, and lets each of its rows count as often as the second had its key.
struct Tally {
  Variable key{};
};
struct Union {};
struct Filter {
  Expr condition;
  std::optional<Variable> by_id;  ///< Its one variable, if ranges of ids decide most rows without decoding them.
};
/// Lets each row count as often as the variable says, for the Aggregate above.
struct Weigh {
  Variable count{};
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
  bool presorted = false;  ///< The rows come in the order of the first key, so it can stop them once it has its limit.
};
struct Slice {
  uint64_t offset = 0;
  std::optional<uint64_t> limit;
  VariableSet within;  ///< If there are any, the rows that agree on them have a slice of their own.
};

using Operator = std::variant<Table, Outer, Scan, KeyScan, VertexScan, NodeScan, MergeJoin, Intersect, HashJoin, Reach,
                              Shortest, Service, Apply, Fork, Tally, Union, Filter, Weigh, Extend, Project, Exchange,
                              Share, Distinct, Aggregate, Sort, Slice>;

}  // namespace op

/// The variables that the join reads of each probing row to find its candidates.
VariableSet probed_variables(const op::HashJoin& join);

}  // namespace asterism
